import { toQuantity } from "ethers";

import type { LogEntry } from "../events";
import { faultOf } from "../node-faults";
import type { Rpc } from "../rpc";
import type { Place } from "./submission";

/** Goliath's limit for a filter with no address. Other nodes' limits are found by halving. */
const MAX_PAGE_BLOCKS = 1_000;

/** The newest blocks are read again each time: a reorg may change them, and a node that lacks them may show no logs. */
const UNSETTLED_BLOCKS = 64;

export interface RpcLog extends LogEntry, Place {
  address: string;
  logIndex: string;
  removed?: boolean;
}

export interface LogFilter {
  address?: string;
  topics: (string | string[] | null)[];
}

/** The logs that fit a filter from one block on, read in pages as the chain grows. */
export class LogScan {
  private logs: RpcLog[] = [];
  private pageBlocks = MAX_PAGE_BLOCKS;

  constructor(
    private readonly rpc: Rpc,
    private readonly filter: LogFilter,
    private firstUnsettled: number,
  ) {}

  /** All of them up to `head`, oldest first. After a failure, the next call goes on where this one stopped. */
  async upTo(head: number): Promise<RpcLog[]> {
    for (let from = this.firstUnsettled; from <= head;) {
      const to = Math.min(from + this.pageBlocks - 1, head);
      const page = await this.readPage(from, to);
      if (!page) continue;
      this.logs = [...this.logs.filter((log) => Number(log.blockNumber) < from), ...page];
      from = to + 1;
      this.firstUnsettled = Math.max(this.firstUnsettled, Math.min(from, head - UNSETTLED_BLOCKS));
    }
    return this.logs;
  }

  /** Undefined if the node may take a smaller page. Pages grow again, since a refusal may have had another cause. */
  private async readPage(from: number, to: number): Promise<RpcLog[] | undefined> {
    const range = { fromBlock: toQuantity(from), toBlock: toQuantity(to) };
    try {
      const logs = (await this.rpc<RpcLog[]>("eth_getLogs", [{ ...this.filter, ...range }])) ?? [];
      this.pageBlocks = Math.min(Math.ceil(this.pageBlocks * 1.25), MAX_PAGE_BLOCKS);
      return logs.filter((log) => !log.removed);
    } catch (error) {
      if (to === from || ["no-answer", "rate-limited"].includes(faultOf(error))) throw error;
      this.pageBlocks = Math.ceil((to - from) / 2);
      return undefined;
    }
  }
}
