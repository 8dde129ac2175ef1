import { isObject, type JsonObject } from "./json-rpc";
import type { Replays } from "./replays";
import { toRpcQuantity } from "./scale";

/** The fields of blocks, transactions and receipts that hold native value. */
const NATIVE_FIELDS = [
  "value",
  "gasPrice",
  "maxFeePerGas",
  "maxPriorityFeePerGas",
  "effectiveGasPrice",
  "baseFeePerGas",
] as const;

export interface Receipt extends JsonObject {
  transactionHash: string;
  logs: JsonObject[];
}

export const isReceipt = (item: JsonObject): item is Receipt => "cumulativeGasUsed" in item;

/**
 * Turns a block, transaction, receipt, log or hash from the EVM, or a list of them, into what a client of the relay
 * sees: 18 decimals, and the hashes and signatures of the signed originals. Calldata and log data are left alone.
 */
export function toClientView(result: unknown, replays: Replays): unknown {
  if (typeof result === "string") return replays.toOuter(result);
  if (Array.isArray(result)) return result.map((item) => toClientView(item, replays));
  if (!isObject(result)) return result;

  const view: JsonObject = { ...result };
  for (const field of NATIVE_FIELDS) {
    const quantityTinyxcn = view[field];
    if (typeof quantityTinyxcn === "string") view[field] = toRpcQuantity(quantityTinyxcn);
  }
  for (const field of ["transactionHash", "transactions", "logs"]) {
    if (field in view) view[field] = toClientView(view[field], replays);
  }
  if (typeof view.hash === "string") Object.assign(view, replays.originalOf(view.hash)?.fields);
  if (isReceipt(result)) {
    // A transaction that a rule halted was sent to another address.
    const to = replays.originalOf(result.transactionHash)?.fields?.to;
    if (to !== undefined) view.to = to;
  }
  return view;
}
