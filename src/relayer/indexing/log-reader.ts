import { toQuantity } from "ethers";

import type { Chain, RpcLog } from "../chain/chain";

/** About 1,000 logs. It bounds memory, however large the backlog. A single block may exceed it. */
const MAX_PAGE_BYTES = 2 ** 20;

/** How many pages in a row must succeed before a wider one is tried. */
const PAGES_BEFORE_GROWTH = 3;

/** Reads a bridge's logs in pages that are as wide as the node allows. */
export class LogReader {
  private span: number;
  private successes = 0;
  private lastWidth = Infinity;

  constructor(private readonly chain: Chain) {
    this.span = chain.config.maxLogRange;
  }

  /**
   * The logs from `from` to some block up to `limit`. Nodes word their limits in many ways, and some suggest the range
   * that has just failed, so any failure halves the range.
   */
  async page(from: number, limit: number): Promise<{ logs: RpcLog[]; to: number }> {
    const { rpc, config } = this.chain;
    for (;;) {
      const width = (this.lastWidth = Math.min(this.span, limit - from + 1));
      const to = from + width - 1;
      const filter = { address: config.bridge, fromBlock: toQuantity(from), toBlock: toQuantity(to) };
      try {
        const logs = await rpc.call<RpcLog[]>("eth_getLogs", [filter], width > 1 ? MAX_PAGE_BYTES : undefined);
        if (++this.successes % PAGES_BEFORE_GROWTH === 0) this.span = Math.min(this.span * 2, config.maxLogRange);
        const isWanted = ({ address, blockNumber, removed }: RpcLog): boolean =>
          address.toLowerCase() === config.bridge &&
          !removed &&
          Number(blockNumber) >= from &&
          Number(blockNumber) <= to;
        return { logs: logs.filter(isWanted), to };
      } catch (error) {
        if (width === 1) throw error;
        this.narrow();
      }
    }
  }

  /** Makes the next page half as wide as the last. */
  narrow(): void {
    [this.span, this.successes] = [Math.max(Math.floor(Math.min(this.lastWidth, this.span) / 2), 1), 0];
  }
}
