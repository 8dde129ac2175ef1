import type { Arrival } from "../../chain/bridge-logs";

/** A nonce that was paid, held, returned or forwarded. */
export interface Use extends Arrival {
  kind: "paid" | "held" | "returned" | "forwarded";
  token: string;
  amount: bigint;
  /** For a return, whom it goes back to. */
  recipient: string;
  /** The block in which its signatures were taken. A hold's retry needs none. */
  attestedInBlock: number;
}

/** What a chain's logs say of the nonces that reach it. The maps go by a transfer's key. */
export interface Uses {
  /** All but the holds that have ended. A payout stays here when its nonce is freed, since it stays paid. */
  all: Use[];
  /** The use that has each nonce now. */
  standing: Map<string, Use>;
  /** The nonces on which the owner has had the last word. A voided hold's nonce is freed. */
  corrected: Map<string, "freed" | "retired">;
}

export function usesOf(arrivals: readonly Arrival[]): Uses {
  const all = new Set<Use>();
  const { standing, corrected }: Omit<Uses, "all"> = { standing: new Map(), corrected: new Map() };
  for (const arrival of arrivals) {
    const { key, kind, blockNumber } = arrival;
    const last = standing.get(key);
    const hold = last?.kind === "held" ? last : undefined;
    if (hold) all.delete(hold);
    if (kind === "voided" || kind === "freed" || kind === "retired") {
      standing.delete(key);
      corrected.set(key, kind === "retired" ? kind : "freed");
      continue;
    }
    const use = { ...arrival, attestedInBlock: hold && kind !== "returned" ? hold.blockNumber : blockNumber } as Use;
    all.add(use);
    standing.set(key, use);
    corrected.delete(key);
  }
  return { all: [...all], standing, corrected };
}
