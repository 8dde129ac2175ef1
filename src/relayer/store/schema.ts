import type { Generated, Kysely } from "kysely";

import type { Outcome } from "../../chain/bridge-logs";
import type { Setting } from "../../chain/setting-logs";
import type { OperationStatus } from "../../sdk/api-types";
import type { ChainName } from "../../sdk/chains";
import type { Operation } from "../model";

/** A record as both databases hold it. Amounts are text, because SQLite turns a large number into a float. */
export type Row<Record> = {
  [Field in keyof Record]: Record[Field] extends boolean
    ? number
    : Record[Field] extends bigint
      ? string
      : bigint extends Record[Field]
        ? string | null
        : Record[Field];
};

/** How far a chain has been read. */
export interface Cursor {
  chain: ChainName;
  chainId: number;
  bridge: string;
  /** The chains whose transfers were indexed, so that adding one reads this chain again. */
  peers: string;
  /** The first block that has not been read as final. It goes back when a log turns out to be missing. */
  nextBlock: number;
  /** Up to here, the transfers found agreed with the contract's counters. */
  verifiedBlock: number;
  /** The highest block taken as final. If its hash ever changes, a reorg went deeper than the confirmations. */
  anchorBlock: number;
  anchorHash: string | null;
  anchorTime: number;
  /** The highest block that the chain has finalized, or -1 if no setting has asked. */
  finalizedBlock: number;
  /** JSON: what the logs up to some final block add up to, once that has agreed with the contract's locked amounts. */
  ledger: string | null;
  /** The highest block whose logs are stored, final or not. */
  indexedBlock: number;
  /** Null until indexing has reached the head. */
  indexedHash: string | null;
  /** The highest block that any node has reported. */
  headBlock: number;
  headTime: number;
  polledAtMs: number;
}

/** A signed `XcnWithdrawIntent`. */
export interface Intent {
  /** Random, since knowing it is what allows a bind. */
  id: string;
  /** The EIP-712 hash. */
  digest: string;
  sender: string;
  recipient: string;
  /** As it was signed. */
  amountAtomic: string;
  /** What the chain makes of that amount: whole tinyxcn, with 18 decimals. */
  valueRpc: bigint;
  idempotencyKey: string;
  deadline: number;
  nonce: string;
  signature: string;
  createdAtMs: number;
  boundTxHash: string | null;
  /** The one transfer that it pays. */
  operationKey: string | null;
}

/** The transaction that a chain's submitter has in flight. */
export interface Submission {
  chain: ChainName;
  origin: ChainName;
  account: string;
  nonce: number;
  data: string;
  gasLimit: bigint;
  maxFeePerGas: bigint;
  /** Null for a legacy transaction. */
  maxPriorityFeePerGas: bigint | null;
  /** JSON: the hash of every version that was signed. */
  txHashes: string;
  /** JSON: the operations that it carries. */
  operationKeys: string;
  signedAtMs: number;
}

/** Something that makes the service unhealthy. */
export interface Alert {
  name: string;
  message: string;
  /** The lane that it stops until an operator rebuilds the index. Null for one that clears by itself. */
  haltedLane: string | null;
}

/** Why the last try of a job failed. It is removed when the job next succeeds. */
export interface Stall {
  job: string;
  message: string;
  /** Whether it makes the service unhealthy before any transfer is overdue. */
  isUrgent: boolean;
}

/** How many operations an address has on one side, in one direction, with one status. Triggers write it. */
export interface HistoryRun {
  address: string;
  side: "sender" | "recipient";
  origin: ChainName;
  endChain: ChainName;
  status: OperationStatus;
  size: number;
}

export interface Tables {
  cursors: Cursor;
  operations: Row<Omit<Operation, "nonce">> & { operationId: string | null };
  outcomes: Row<Outcome> & { isExplained: Generated<number> };
  settings: Row<Setting & { isFinal: boolean }>;
  historyRuns: HistoryRun;
  intents: Row<Intent>;
  submissions: Row<Submission>;
  alerts: Alert;
  stalls: Row<Stall>;
  snapshots: { name: string; json: string };
}

/** The database, or a transaction on it. */
export type Db = Kysely<Tables>;

export function toRow<Record extends object>(record: Record): Row<Record> {
  const stored = (value: unknown): unknown =>
    typeof value === "bigint" ? value.toString() : typeof value === "boolean" ? Number(value) : value;
  return Object.fromEntries(Object.entries(record).map(([field, value]) => [field, stored(value)])) as Row<Record>;
}

/** Splits a list so that no statement exceeds either database's limit on parameters. */
export function* chunksOf<Item>(items: readonly Item[], size = 250): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
