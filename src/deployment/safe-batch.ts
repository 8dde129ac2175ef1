import { id } from "ethers";

import { rpcAmountToTinyxcnExact } from "../amounts";
import type { BridgeCall } from "./bridge-call";
import type { NetworkFacts } from "./networks";

/** A file for the Safe Transaction Builder. */
export interface SafeBatch {
  version: "1.0";
  chainId: string;
  createdAt: number;
  meta: {
    name: string;
    description: string;
    createdFromSafeAddress: string;
    /** Ours, not the builder's: the batch cannot have been executed up to this block. */
    createdAtBlock?: number;
    checksum?: string;
  };
  transactions: { to: string; value: string; data: string }[];
}

/** The builder's own spelling of a value: an object is its sorted keys, then each value and a comma. */
function spell(value: unknown): string {
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(spell).join()}]`;
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${JSON.stringify(entries.map(([key]) => key))}${entries.map(([, item]) => `${spell(item)},`).join("")}}`;
}

/** Without it, the builder warns that the file has been changed. The name is left out, since people may change that. */
function safeChecksum(batch: { meta: object }): string {
  return id(spell({ ...batch, meta: { ...batch.meta, name: null } }));
}

export function safeBatch(
  network: Pick<NetworkFacts, "name" | "side" | "chainId">,
  safe: string,
  calls: Omit<BridgeCall, "gasAllowance">[],
  createdAt = Date.now(),
  createdAtBlock?: number,
): SafeBatch {
  const batch: SafeBatch = {
    version: "1.0",
    chainId: String(network.chainId),
    createdAt,
    meta: {
      name: `goliath-bridge on ${network.name}`,
      description: calls.map(({ summary }) => summary).join("; "),
      createdFromSafeAddress: safe,
      ...(createdAtBlock !== undefined && { createdAtBlock }),
    },
    // A Safe makes its calls from inside the EVM, where Goliath counts in tinyxcn.
    transactions: calls.map(({ to, data, valueRpc }) => ({
      to,
      value: String(network.side === "goliath" ? rpcAmountToTinyxcnExact(valueRpc) : valueRpc),
      data,
    })),
  };
  return { ...batch, meta: { ...batch.meta, checksum: safeChecksum(batch) } };
}
