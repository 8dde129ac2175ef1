import { toQuantity } from "ethers";

import { faultOf } from "../sdk/node-faults";
import { TOPICS } from "./bridge-logs";
import type { Chain, RpcLog } from "./chain";
import { despiteLag } from "./rpc-pool";

/** About 1,000 logs. It bounds memory, however large the backlog. A single block may exceed it. */
const MAX_PAGE_BYTES = 2 ** 20;

/** How many pages in a row must succeed before a wider one is tried. */
const PAGES_BEFORE_GROWTH = 3;

/** How many new pages must pass, after a log was missing, before the ceiling on their width doubles again. */
const PAGES_BEFORE_TRUST = 10;

/** A page that is no wider than one that the node has served is more likely refused for lag than for its width. */
const ATTEMPTS_AT_KNOWN_WIDTH = 16;

/** Logs, and the last block that they were looked for in. */
export interface Page {
  logs: RpcLog[];
  to: number;
}

/** Reads a bridge's logs in pages that are as wide as the node allows. */
export class LogReader {
  private span: number;
  private successes = 0;
  private lastWidth = Infinity;
  private widestServed = 0;
  private ceiling: number;
  private highestBlock = -1;
  private newPages = 0;

  /** @param topics The events to read. Default: those that the indexer needs. */
  constructor(
    private readonly chain: Chain,
    private readonly topics: readonly string[] = TOPICS,
  ) {
    this.span = this.ceiling = chain.config.maxLogRange;
  }

  /**
   * The logs from `from` to some block up to `limit`. Nodes word their limits in many ways, and some suggest the range
   * that has just failed, so any failure but a rate limit halves the range.
   */
  async page(from: number, limit: number): Promise<Page> {
    const { rpc, config } = this.chain;
    const topics = [this.topics];
    for (;;) {
      const width = (this.lastWidth = Math.min(this.span, this.ceiling, limit - from + 1));
      const to = from + width - 1;
      const filter = { address: config.bridge, topics, fromBlock: toQuantity(from), toBlock: toQuantity(to) };
      try {
        const read = (): Promise<RpcLog[]> => rpc.call("eth_getLogs", [filter], width > 1 ? MAX_PAGE_BYTES : undefined);
        // Only the newest blocks can be missing from a node that is behind.
        const attempts = width <= this.widestServed ? ATTEMPTS_AT_KNOWN_WIDTH : undefined;
        const logs = await (to === limit ? despiteLag(read, attempts) : read());
        this.widestServed = Math.max(this.widestServed, width);
        this.widen(to);
        const isWanted = ({ address, blockNumber, removed }: RpcLog): boolean =>
          address.toLowerCase() === config.bridge &&
          !removed &&
          Number(blockNumber) >= from &&
          Number(blockNumber) <= to;
        return { logs: logs.filter(isWanted), to };
      } catch (error) {
        if (width === 1 || faultOf(error) === "rate-limited") throw error;
        this.widestServed = Math.min(this.widestServed, width - 1);
        this.narrow();
      }
    }
  }

  /** Makes the next page half as wide as the last. */
  narrow(): void {
    [this.span, this.successes] = [Math.max(Math.floor(Math.min(this.lastWidth, this.span) / 2), 1), 0];
  }

  /**
   * Halves the widest page, down to `floor`, since some nodes cut a long answer short without saying so. Such a page
   * seems to succeed, so only pages past all that has been read raise the ceiling again.
   */
  distrust(floor: number): void {
    [this.ceiling, this.newPages] = [Math.max(Math.floor(this.ceiling / 2), floor), 0];
  }

  private widen(readBlock: number): void {
    const { maxLogRange } = this.chain.config;
    if (++this.successes % PAGES_BEFORE_GROWTH === 0) this.span = Math.min(this.span * 2, maxLogRange);
    if (readBlock <= this.highestBlock) return;
    this.highestBlock = readBlock;
    if (++this.newPages % PAGES_BEFORE_TRUST === 0) this.ceiling = Math.min(this.ceiling * 2, maxLogRange);
  }
}
