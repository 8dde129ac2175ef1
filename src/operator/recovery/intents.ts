// No chain has the recipient of a withdrawal by intent, so only the operator can say that its payout was diverted.
import { isSameAddress } from "../../amounts";
import { messageOf } from "../../amounts/errors";
import { needsIntent } from "../../chain/bridge-logs";
import { nonceOfKey } from "../../chain/transfer-key";
import { retrying } from "../../sdk/api/retry";
import { ApiError } from "../../sdk/errors";
import { option } from "../command";
import type { DeployedBridges } from "../deployed-bridges";
import { invalidFlag, listOf } from "../flag-values";
import type { History } from "../ledger/history";
import type { Use } from "../ledger/uses";

/** Enough to outlast the API's rate limit. */
const RETRIES = 4;

/** A nonce alone would also name the rightful payout that follows a recovery, and a second run would free that. */
export function nameOfPayout({ txHash, key }: Pick<Use, "txHash" | "key">): string {
  return `${txHash}:${nonceOfKey(key)}`;
}

export const DIVERTED_FLAG = option(
  "payouts",
  "Withdrawals by intent that were paid to the wrong account, each as the payout's HASH:NONCE",
  listOf((flag, text) => {
    if (/^0x[\da-f]{64}:\d+$/i.test(text)) return text.toLowerCase();
    throw invalidFlag(flag, "expected the hash of the payout's transaction, a colon, and the nonce");
  }),
);

/** Those of the named payouts that still have their nonces. */
export function findDiverted(history: History, names: string[] = []): Set<Use> {
  const arrivals = [...history.chains.values()].flatMap(({ replays }) => replays.flatMap((each) => each.arrivals));
  for (const name of names) {
    const leg = history.legs.get(arrivals.find((arrival) => nameOfPayout(arrival) === name)?.key ?? "");
    if (!leg || !needsIntent(leg)) throw invalidFlag("--diverted", `${name} is no payout of a withdrawal by intent`);
  }
  return new Set(
    history.standingUses().filter((use) => names.includes(nameOfPayout(use)) && history.verdictOn(use) === "by-intent"),
  );
}

/**
 * The payouts of withdrawals by intent for which the API has another recipient, with that recipient. That proves
 * nothing, since a thief may have reached its database. Nor does its agreement: an API that never saw the intent takes
 * the recipient from the payout.
 */
export async function findDisputed(bridges: DeployedBridges, history: History): Promise<Map<Use, string>> {
  const disputed = new Map<Use, string>();
  if (bridges.deployment.api === undefined) return disputed;
  const [api, { signal }] = [bridges.api(), new AbortController()];
  // The newest first, in case the API fails on the way.
  for (const use of history.standingUses().reverse()) {
    const leg = history.legOf(use);
    if (leg === undefined || history.verdictOn(use) !== "by-intent") continue;
    try {
      const { recipient, transferId } = await retrying(
        () => api.getStatus({ withdrawId: leg.transferId }),
        RETRIES,
        signal,
      );
      if (transferId !== leg.transferId || recipient === null) continue;
      if (!isSameAddress(recipient, use.recipient)) disputed.set(use, recipient);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      if (error.code === "OPERATION_NOT_FOUND") continue;
      bridges.terminal.warn(`Not every withdrawal by intent was compared with the API: ${messageOf(error)}`);
      break;
    }
  }
  return disputed;
}
