import { dataSlice, getBytes, hexlify, id } from "ethers";

import type { Waits } from "../chain/finality";
import type { LaneId } from "../chain/lane-id";
import type { OperationStatus } from "../sdk/api-types";
import type { ChainName } from "../sdk/chains";

// Inside the relayer, addresses and hashes are lower case. A name ending in `Time` is a chain's time in seconds, and
// one ending in `AtMs` is this machine's clock.

/** What the origin chain says of a transfer on one lane. One between two spokes has two such legs. */
export interface Transfer extends LaneId, Waits {
  key: string;
  nonce: bigint;
  transferId: string;
  txHash: string;
  logIndex: number;
  blockNumber: number;
  blockTime: number;
  /** Whether its block has all the confirmations that its chain needs. */
  isFinal: boolean;
  symbol: string;
  token: string;
  decimals: number;
  destinationToken: string;
  destinationDecimals: number;
  gross: bigint;
  fee: bigint;
  feeBps: number;
  /** What the destination pays, in its decimals. */
  output: bigint;
  sender: string;
  /** Null for a plain transfer of the coin, until an intent or the destination's log names one. */
  recipient: string | null;
  needsIntent: boolean;
  /** For a transfer back to a sender: the key of the one that it returns. */
  returnOf: string | null;
  /** For a first leg: the chain where the transfer ends, and the token there. */
  finalChain: ChainName | null;
  finalToken: string | null;
  finalDecimals: number | null;
  /** For a second leg: the key of the first. */
  forwardOf: string | null;
}

/** What the lane does next: nothing for now, put it in a batch, or look into why it is stuck. Null once it is over. */
export type Task = "wait" | "deliver" | "chase";

/** What the relayer has tried. Losing it costs gas at worst. */
export interface Effort {
  isInFlight: boolean;
  /** Set after a batch with it failed: from then on it gets gas for the worst case. */
  isCautious: boolean;
  /** The most payouts in a batch that has it. It halves while its batches fail, until the one at fault stands alone. */
  batchLimit: number | null;
  /** What the node said when a transaction with it alone last failed. */
  failure: string | null;
  /** What kept the relayer's last attempt from reaching the chain. */
  setback: string | null;
  /** Its share of the gas of every transaction that has carried it. */
  gasSpent: number;
  failures: number;
  retryAtMs: number;
  /** Why it cannot be delivered as it is. */
  obstacle: Obstacle | null;
  finalizedAtMs: number | null;
  submittedAtMs: number | null;
  /** When it last got under way again, after it was delayed or over. */
  resumedAtMs: number | null;
}

/** Whether an operation needs nothing but time and a working relayer. Any other has a reason of its own, or is paid. */
export function isUnderWay({ status }: Pick<Progress, "status">): boolean {
  return status === "CONFIRMING" || status === "AWAITING_RELAY" || status === "PROCESSING_DESTINATION";
}

export type Obstacle =
  | "AmbiguousIntent"
  | "PayoutFails"
  | "Predecessor"
  | "RouteStopped"
  | "SettledByHand"
  /** A return or a second leg that nothing real backs. */
  | "UnbackedReturn"
  | "UnreadOrigin"
  | "UnknownNonce"
  | "RouteClosed"
  | "InvalidAmount"
  | "InvalidRecipient"
  | "ExceedsLedger"
  | "Revoked";

/**
 * What follows from the transfer, the effort and the destination's logs. It is stored so that it can be queried.
 * A first leg that has been forwarded has no task left, and shows the second leg's progress.
 */
export interface Progress {
  status: OperationStatus;
  reason: string | null;
  task: Task | null;
  /** The task waits for this time. */
  readyTime: number;
  destinationTxHash: string | null;
  completedTime: number | null;
  /** The transaction on Ethereum that started the second leg. */
  forwardTxHash: string | null;
}

export type Operation = Transfer & Effort & Progress;

/** A UUID that comes from the transfer's id, so that it is the same after the database is rebuilt. */
export function operationIdOf(transferId: string): string {
  const bytes = getBytes(dataSlice(id(transferId), 0, 16));
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  // The version and variant bits, for clients that validate them.
  view.setUint8(6, (view.getUint8(6) & 0x0f) | 0x40);
  view.setUint8(8, (view.getUint8(8) & 0x3f) | 0x80);
  return hexlify(bytes).replace(/^0x(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
