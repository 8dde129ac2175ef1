import { toQuantity } from "ethers";

import { readRoutes, type Route } from "../../sdk/bridge-contract";
import type { Chain, Header, RpcHeader, RpcLog } from "../chain/chain";
import { inParallel } from "../chain/in-parallel";
import { type Context, halt } from "../context";
import { matchIntents } from "../intents/matching";
import type { Cursor } from "../store/schema";
import type { Records } from "../store/store";
import { decodeLogs, MissingLog, type Place } from "./bridge-logs";
import { loadCursor, rewound } from "./cursor";
import { LogReader } from "./log-reader";
import { checkSequence } from "./sequences";
import { describeTransfers } from "./transfers";

/** A chain's bridge at a block up to which every log is in the store. */
export interface Snapshot {
  head: Header;
  routes: Route[];
  /** From before the chain was asked. */
  takenAtMs: number;
}

/**
 * Copies one bridge's logs into the store. A final block is read once. The blocks after it are read again at every
 * poll, and replace what was stored for them, which is all that a shallow reorg needs.
 */
export class Indexer {
  /** Undefined until the indexer has caught up. */
  snapshot: Snapshot | undefined;

  private readonly reader: LogReader;
  private rereadBlock = Infinity;

  constructor(
    private readonly context: Context,
    readonly chain: Chain,
  ) {
    this.reader = new LogReader(chain);
  }

  /** For when the contract's state shows that a log is missing from the store. */
  rereadFrom(block: number): void {
    this.context.metrics.rereads.inc({ chain: this.chain.name });
    this.context.log.warn({ chain: this.chain.name, block }, "a log is missing; reading again");
    this.chain.rpc.rotate();
    this.rereadBlock = Math.min(this.rereadBlock, block);
    this.snapshot = undefined;
  }

  /** Reads one range, and says whether there is more. */
  async poll(): Promise<boolean> {
    const takenAtMs = Date.now();
    const { rereadBlock } = this;
    const cursor = rewound(
      await loadCursor(this.context, this.chain),
      Math.max(rereadBlock, this.chain.config.startBlock),
    );
    const head = await this.chain.header("latest");
    if (head.number < cursor.headBlock) {
      this.chain.rpc.rotate();
      throw new Error(`The ${this.chain.name} node is behind block ${cursor.headBlock}, which was seen before`);
    }
    if (head.hash === this.snapshot?.head.hash && head.hash === cursor.indexedHash) {
      await this.commit(cursor);
      return false;
    }

    try {
      const routes = await this.advance(cursor, head);
      if (this.rereadBlock === rereadBlock) this.rereadBlock = Infinity;
      this.snapshot = routes && this.rereadBlock === Infinity ? { head, routes, takenAtMs } : undefined;
      return this.snapshot === undefined;
    } catch (error) {
      if (!(error instanceof MissingLog)) throw error;
      // A reorg also makes the logs disagree with what is stored, and no amount of reading would mend that.
      await this.checkAnchor(cursor);
      this.rereadFrom(Math.max(error.sinceBlock, cursor.verifiedBlock + 1));
      throw error;
    }
  }

  /** Stores the next range. If that reaches the head, it returns the routes as they are there. */
  private async advance(cursor: Cursor, head: Header): Promise<Route[] | undefined> {
    const { chain, context } = this;
    const finalHead = Math.max(head.number - chain.config.confirmations + 1, cursor.anchorBlock);
    // The new anchor is read first and the old one is checked last, so no reorg fits between the two unnoticed.
    const anchor = finalHead > cursor.anchorBlock ? await this.headerAt(finalHead, head) : undefined;
    const [routes, { logs, to }] = await Promise.all([
      readRoutes(chain.bridge, head.number),
      this.readLogs(cursor.nextBlock, finalHead, head.number),
    ]);
    const isAtHead = to === head.number;
    const finalBlock = Math.min(to, finalHead);

    const { departures, arrivals } = decodeLogs(chain.config, logs);
    const peerKinds: number[] = context.topology.peersOf(chain.name).map(({ kind }) => kind);
    for (const route of routes.filter((each) => peerKinds.includes(each.chain))) {
      await checkSequence(context.store.queries, chain.name, route, departures, isAtHead);
    }
    const times = await this.checkCanonical([...departures, ...arrivals], finalBlock, head);
    await this.checkAnchor(cursor);

    const transfers = await describeTransfers(context, chain, routes, departures, finalBlock);
    const outcomes = arrivals.map(({ blockHash: _checked, ...arrival }) => ({
      ...arrival,
      blockTime: times.get(arrival.blockNumber) ?? null,
    }));
    const replacedThrough = isAtHead ? Number.MAX_SAFE_INTEGER : to;
    const next: Cursor = {
      ...cursor,
      ...(anchor && { anchorBlock: anchor.number, anchorHash: anchor.hash, anchorTime: anchor.time }),
      nextBlock: Math.max(cursor.nextBlock, finalBlock + 1),
      verifiedBlock: isAtHead ? Math.max(cursor.verifiedBlock, finalBlock) : cursor.verifiedBlock,
      indexedBlock: to,
      indexedHash: isAtHead ? head.hash : null,
      headBlock: head.number,
      headTime: head.time,
    };
    await this.commit(next, async (records) => {
      const changed = await records.outcomes.record(chain.name, outcomes, replacedThrough);
      await records.operations.record(chain.name, transfers, replacedThrough);
      await records.operations.update(changed);
    });
    return isAtHead ? routes : undefined;
  }

  /** One page of final blocks or, once those are used up, all that is left. */
  private async readLogs(from: number, finalHead: number, head: number): Promise<{ logs: RpcLog[]; to: number }> {
    let [logs, to]: [RpcLog[], number] = [[], from - 1];
    while (to < head && (to < from || to >= finalHead)) {
      const page = await this.reader.page(to + 1, head);
      [logs, to] = [logs.concat(page.logs), page.to];
    }
    return { logs, to };
  }

  /** Checks that final logs come from the chain as it is now, and returns their blocks' times. */
  private async checkCanonical(places: Place[], finalBlock: number, head: Header): Promise<Map<number, number>> {
    const final = places.filter(({ blockNumber }) => blockNumber <= finalBlock);
    const numbers = [...new Set(final.map(({ blockNumber }) => blockNumber))];
    const headers = await inParallel(numbers, (number) => this.headerAt(number, head));
    const hashes = new Map(headers.map(({ number, hash }) => [number, hash]));
    const stray = final.find(({ blockNumber, blockHash }) => hashes.get(blockNumber) !== blockHash);
    if (stray) throw new Error(`The ${this.chain.name} node gave a log from a fork of block ${stray.blockNumber}`);
    return new Map(headers.map(({ number, time }) => [number, time]));
  }

  /** Stops this chain's lanes if a block that was taken as final is gone. One node on a fork is merely left. */
  private async checkAnchor({ anchorBlock, anchorHash }: Cursor): Promise<void> {
    const { chain, context } = this;
    if (anchorHash === null || (await chain.header(anchorBlock)).hash === anchorHash) return;

    const answers = await chain.rpc.callEach<RpcHeader | null>("eth_getBlockByNumber", [
      toQuantity(anchorBlock),
      false,
    ]);
    const reason = `a reorg on ${chain.name} replaced block ${anchorBlock}, which had ${chain.config.confirmations} confirmations`;
    if (answers.some((answer) => answer.status === "fulfilled" && answer.value?.hash.toLowerCase() === anchorHash)) {
      chain.rpc.rotate();
      throw new Error(`One ${chain.name} node disagrees about block ${anchorBlock}`);
    }
    this.snapshot = undefined;
    const lanes = context.topology.lanes.filter((lane) => [lane.origin, lane.destination].includes(chain.name));
    await halt(context, lanes, reason);
    throw new Error(`Indexing is stopped: ${reason}`);
  }

  private async headerAt(number: number, head: Header): Promise<Header> {
    return number === head.number ? head : this.chain.header(number);
  }

  private commit(cursor: Cursor, work?: (records: Records) => Promise<void>): Promise<void> {
    return this.context.store.write(async (records) => {
      await work?.(records);
      // Intents arrive at any time, so this runs even when no block has.
      if (this.chain.name === "goliath") await matchIntents(records);
      await records.cursors.save({ ...cursor, polledAtMs: Date.now() });
    });
  }
}
