// What this page or process knows of an account that a node may not show yet.
import { SerialQueue } from "../../amounts/serial-queue";
import type { TransferTicket } from "../following/ticket";
import { abortable } from "../waiting";

/** How long a node may trail. Goliath's takes up to 10 seconds. After that it is believed: the chain may have reorged. */
const MAX_LAG_MS = 30_000;

/** A Safe's owners may take days to sign. */
const KEEP_MS = 7 * 24 * 60 * 60 * 1000;

/** Each one costs the account's next transfer a few calls. */
const MAX_UNSETTLED = 50;

const memories = new Map<string, AccountMemory>();

/** A figure that a node must reach before it is believed. */
class Floor {
  private value = 0;
  private untilMs = 0;

  raise(value: number): void {
    [this.value, this.untilMs] = [Math.max(value, this.current()), Date.now() + MAX_LAG_MS];
  }

  /** Zero once a node has had time to catch up. */
  current(): number {
    return Date.now() < this.untilMs ? this.value : 0;
  }
}

export class AccountMemory {
  /** The block of the account's last transaction that was seen mined. */
  readonly block = new Floor();
  /** The nonce after the last one that was signed here. */
  readonly nonce = new Floor();
  /** The transfers that were sent and not yet seen on chain, oldest first. */
  unsettled: TransferTicket[] = [];

  /** The latest transfers that were sent, settled or not. */
  private sent: TransferTicket[] = [];
  private readonly queue = new SerialQueue();
  private usedAtMs = 0;

  /** A node's URL stands for its chain, since the devnet has mainnet's ids. */
  static of(rpcUrl: string, account: string): AccountMemory {
    const key = `${account} ${rpcUrl}`;
    const memory = memories.get(key) ?? new AccountMemory();
    memory.usedAtMs = Date.now();
    // The map is kept in order of use, so the stale ones come first.
    memories.delete(key);
    memories.set(key, memory);
    for (const [staleKey, { usedAtMs }] of memories) {
      if (Date.now() - usedAtMs < KEEP_MS) break;
      memories.delete(staleKey);
    }
    return memory;
  }

  remember(ticket: TransferTicket): void {
    this.unsettled = [...this.unsettled, ticket].slice(-MAX_UNSETTLED);
    this.sent = [...this.sent, ticket].slice(-MAX_UNSETTLED);
  }

  /** Whether the wallet named the transaction for the ticket's request or for another. Undefined if for none. */
  isAnswerTo(txHash: string, ticket: TransferTicket): boolean | undefined {
    const requestOf = ({ afterBlockHash, minNonce, twins = [] }: TransferTicket): string =>
      `${afterBlockHash} ${minNonce} ${twins.length}`;
    const named = this.sent.filter(({ originTxHash }) => originTxHash === txHash);
    return named.length === 0 ? undefined : named.some((each) => requestOf(each) === requestOf(ticket));
  }

  /** Runs work one at a time, since two transfers would race for the nonce and the allowance. `signal` ends only the wait for a place. */
  async inTurn<Result>(signal: AbortSignal, work: () => Promise<Result>): Promise<Result> {
    const earlier = this.queue.idle();
    const result = this.queue.run(() => (signal.throwIfAborted(), work()));
    result.catch(() => undefined);
    await abortable(earlier, signal);
    return result;
  }
}
