import { toUtf8String } from "ethers";

import type { RpcReceipt } from "../../chain/chain";
import type { RpcError } from "../../sdk/errors";
import { faultOf } from "../../sdk/node-faults";
import type { Operation } from "../model";
import type { Changes } from "../store/operations";

/** Why a transaction failed, in an estimate or on chain. */
export interface Failure {
  /** Goliath stopped the whole transaction, which no amount of gas changes. */
  isHalt: boolean;
  isOnChain: boolean;
  words: string;
}

/** Statuses that more gas, or another moment, may cure. */
const PASSING_STATUS = /^(INSUFFICIENT_|CONTRACT_REVERT)/;

export function failureOfEstimate(error: RpcError): Failure {
  return { isHalt: faultOf(error) === "halted", isOnChain: false, words: String(error.details.reason) };
}

export function failureOfReceipt({ revertReason = "0x", transactionHash }: RpcReceipt): Failure {
  // Capital letters and underscores, in hex.
  const status = /^0x(4[1-9a-f]|5[\daf]){5,80}$/i.test(revertReason) ? toUtf8String(revertReason) : undefined;
  const words = `transaction ${transactionHash} failed${status ? ` with ${status}` : ""}`;
  return { isHalt: status !== undefined && !PASSING_STATUS.test(status), isOnChain: true, words };
}

/**
 * What becomes of each operation of a transaction that failed. Unless it halted, the likely cause is gas, so it first
 * gets enough for the worst case. If that is no help, its batches halve until the payout that sinks them stands alone.
 * That one is set aside, and the others are paid.
 */
export function afterFailure(operation: Operation, batchSize: number, { isHalt, isOnChain, words }: Failure): Changes {
  const isCautious = operation.isCautious || isOnChain || !isHalt;
  if (!isHalt && !operation.isCautious) return { isCautious };
  if (batchSize > 1) return { isCautious, batchLimit: Math.ceil(batchSize / 2) };
  // An operation that has another obstacle, or no recipient, was being returned.
  const isPayout = operation.obstacle === null && operation.recipient !== null && operation.destinationTxHash === null;
  return { isCautious, batchLimit: 1, failure: words, ...(isPayout && { obstacle: "PayoutFails" }) };
}
