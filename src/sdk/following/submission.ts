import { type Hex, isSameAddress } from "../../amounts";
import type { Rpc } from "../rpc";
import { askIfKnown, isHash, numberIn } from "../wallets/answers";

/** What is known of a request to a wallet. Only the block is certain: the rest are hints that tell equal requests apart. */
export interface Submission {
  /** The chain's head when the wallet was asked. */
  afterBlock: number;
  afterBlockHash: string;
  /** The account's transactions with a lower nonce were sent before. */
  minNonce: number;
  /** What the wallet answered to each equal request that was on its way already, and that no nonce tells apart. */
  twins?: string[];
  /** What the wallet answered: a transaction's hash, or the id of a proposal, a user operation or a batch. */
  originTxHash?: Hex;
  isBatch?: boolean;
  /** Set if that is a transaction of the account itself. */
  nonce?: number;
  /** Set if that is a transaction of someone else, such as a bundler or a Safe's owner. */
  isRelayed?: boolean;
}

export interface RpcTransaction {
  hash: Hex;
  from: string;
  to: string | null;
  nonce: string;
  input: string;
  value: string;
  chainId?: string;
}

/** Where a log or a receipt is. */
export interface Place {
  transactionHash: Hex;
  transactionIndex: string;
  blockHash: string;
  blockNumber: string;
}

/** By its place, since a node may index only recent transactions by hash. Null if the node is behind. */
export async function transactionAt(rpc: Rpc, place: Place): Promise<RpcTransaction | null> {
  const { transactionHash, blockHash, transactionIndex } = place;
  const found = await askIfKnown<RpcTransaction>(rpc, "eth_getTransactionByBlockHashAndIndex", [
    blockHash,
    transactionIndex,
  ]);
  // Goliath's indexes have gaps.
  return found?.hash === transactionHash ? found : rpc("eth_getTransactionByHash", [transactionHash]);
}

/** What `rpc` knows of the transaction that a wallet named, if it names one. */
export async function findTransaction(
  rpc: Rpc,
  answer: string | undefined,
  timeoutMs?: number,
): Promise<RpcTransaction | undefined> {
  if (!isHash(answer)) return undefined;
  const transaction = await askIfKnown<RpcTransaction>(rpc, "eth_getTransactionByHash", [answer], timeoutMs);
  return typeof transaction?.from === "string" && numberIn(transaction.nonce) !== undefined ? transaction : undefined;
}

export function hintsIn(transaction: RpcTransaction | undefined, sender: Hex): Pick<Submission, "nonce" | "isRelayed"> {
  if (!transaction) return {};
  return isSameAddress(transaction.from, sender) ? { nonce: numberIn(transaction.nonce) } : { isRelayed: true };
}

/** The nonce of a request's transaction, or if that is not known, the one that it has if its twins were sent first. */
export function expectedNonce({ nonce, minNonce, twins = [] }: Submission): number {
  return nonce ?? minNonce + twins.length;
}
