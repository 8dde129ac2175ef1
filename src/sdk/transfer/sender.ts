import { toQuantity } from "ethers";

import type { Hex } from "../../amounts";
import type { AccountKind } from "../accounts";
import type { Connection } from "../connection";
import { RpcError } from "../errors";
import { transferGoal } from "../following/goals";
import { expectedNonce, type Submission } from "../following/submission";
import { readTicket, type TransferTicket } from "../following/ticket";
import { Watcher } from "../following/watcher";
import type { NetworkChain } from "../network";
import { readQuantity, type Rpc } from "../rpc";
import { backoffMs, sleep } from "../waiting";
import { askIfKnown, numberIn } from "../wallets/answers";
import type { Wallet } from "../wallets/wallet-interface";
import type { AccountMemory } from "./account-memory";

/** A wallet's account on one chain, and the node that watches it. */
export interface Sender {
  address: Hex;
  kind: AccountKind;
  wallet: Wallet;
  chain: NetworkChain;
  connection: Connection;
  rpc: Rpc;
  memory: AccountMemory;
  signal: AbortSignal;
  /** Throws unless the wallet is on the account and the chain, now. */
  checkWallet(): Promise<void>;
}

/** Where the account stands. It is also all that is known of a request before the wallet is asked. */
export type Position = Pick<Submission, "afterBlock" | "afterBlockHash" | "minNonce">;

/** Repeats `read` while it gives nothing or the node fails, for as long as the node may be behind the account. */
export async function onceCaughtUp<Result>(
  { memory, signal }: Sender,
  read: (mayLag: boolean) => Promise<Result | undefined>,
): Promise<Result> {
  for (let attempt = 0; ; attempt++) {
    const mayLag = memory.block.current() > 0 || memory.nonce.current() > 0;
    const result = await read(mayLag).catch((error: unknown) => {
      if (!mayLag || !(error instanceof RpcError)) throw error;
    });
    if (result !== undefined) return result;
    await sleep(backoffMs(attempt), signal);
  }
}

/** The chain's head and the account's next nonce, from a node that has all that the account has done here. */
export function readPosition(sender: Sender): Promise<Position> {
  const { address, wallet, rpc, memory } = sender;
  const pending = [address, "pending"];
  return onceCaughtUp(sender, async () => {
    const [head, nonce, walletNonce] = await Promise.all([
      rpc<{ number: string; hash: string }>("eth_getBlockByNumber", ["latest", false]),
      readQuantity(rpc, "eth_getTransactionCount", ...pending),
      // A wallet may send through a private pool, which the network's node does not see.
      wallet.rpc === rpc ? undefined : askIfKnown(wallet.rpc, "eth_getTransactionCount", pending),
    ]);
    if (!head) throw new RpcError("The node has no latest block", "RPC_FAILED");
    const [afterBlock, minNonce] = [Number(head.number), Math.max(Number(nonce), numberIn(walletNonce) ?? 0)];
    const isBehind = afterBlock < memory.block.current() || minNonce < memory.nonce.current();
    return isBehind ? undefined : { afterBlock, afterBlockHash: head.hash, minNonce };
  });
}

/** The account's position, and those of its earlier transfers that the position's block does not include. */
export async function readStanding(sender: Sender): Promise<{ position: Position; unsettled: TransferTicket[] }> {
  const { memory } = sender;
  const position = await readPosition(sender);
  const unsettled: TransferTicket[] = [];
  for (const ticket of memory.unsettled) {
    // Transactions are mined in the order of their nonces, so those behind one that is waiting need no look.
    const isBehindAnother = [ticket, unsettled.at(-1)].every((each) => each && isQueued(each, position));
    if (isBehindAnother || !(await isSettled(sender, ticket, position))) unsettled.push(ticket);
  }
  return { position, unsettled: (memory.unsettled = unsettled) };
}

async function isSettled(sender: Sender, ticket: TransferTicket, { afterBlock }: Position): Promise<boolean> {
  const { connection, rpc, memory, wallet, signal } = sender;
  const goal = transferGoal(readTicket(connection.network, ticket), connection.isPublic);
  try {
    const sighting = await new Watcher(rpc, goal, ticket, { walletRpc: wallet.rpc }).look();
    if (sighting) memory.block.raise(sighting.blockNumber);
    return sighting !== undefined && sighting.blockNumber <= afterBlock;
  } catch (error) {
    signal.throwIfAborted();
    // Any other error says that it has failed for good.
    return !(error instanceof RpcError);
  }
}

/** Whether a transaction of the account holds the nonce that the ticket's has, and so will be mined before the next. */
export function isQueued(ticket: TransferTicket, { minNonce }: Position): boolean {
  return !ticket.isRelayed && expectedNonce(ticket) < minNonce;
}

/** The queued ones whose nonce is still unused. One whose nonce is used, and that is not on chain, was never sent. */
export async function findPending(
  sender: Sender,
  tickets: TransferTicket[],
  position: Position,
): Promise<TransferTicket[]> {
  const queued = tickets.filter((ticket) => isQueued(ticket, position));
  if (queued.length === 0) return [];
  const block = toQuantity(position.afterBlock);
  const mined = await onceCaughtUp(sender, () =>
    readQuantity(sender.rpc, "eth_getTransactionCount", sender.address, block),
  );
  return queued.filter((ticket) => expectedNonce(ticket) >= mined);
}

/** What tells a new transfer from the equal ones that are on its way already. */
export function afterTwins(position: Position, equal: TransferTicket[]): Submission {
  const minNonce = Math.max(position.minNonce, ...equal.map(({ nonce = -1 }) => nonce + 1));
  const last = equal.findLast((ticket) => ticket.nonce === undefined && !isQueued(ticket, position));
  if (!last) return { ...position, minNonce };
  // Counted from the same block as that one, this transfer's log comes next after its.
  const { afterBlock, afterBlockHash, twins = [], originTxHash = "" } = last;
  return { afterBlock, afterBlockHash, minNonce, twins: [...twins, originTxHash] };
}
