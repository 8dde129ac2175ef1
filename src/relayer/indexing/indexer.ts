import { decodeLogs, MissingLog, type Place } from "../../chain/bridge-logs";
import type { Chain, Header, RpcLog } from "../../chain/chain";
import { checkBridge } from "../../chain/check-bridge";
import { inParallel } from "../../chain/in-parallel";
import { LogReader } from "../../chain/log-reader";
import type { Route } from "../../sdk/bridge-contract";
import { faultOf } from "../../sdk/node-faults";
import type { Context } from "../context";
import { matchIntents } from "../intents/matching";
import type { Cursor } from "../store/schema";
import type { Records } from "../store/store";
import { checkAgreement, checkAnchor } from "./anchor";
import { HEARTBEAT_MS, isCaughtUp, loadCursor, rewound } from "./cursor";
import { RouteReader } from "./route-reader";
import { checkSequence } from "./sequences";
import { describeTransfers, laneOf } from "./transfers";

/** After this many polls with no new block, the endpoint may have stopped syncing, and the next is tried. */
const POLLS_BEFORE_STALL = 30;

/**
 * Goliath answers with no logs, and no error, when the mirror that takes the call lacks the range's last block. Mirrors
 * trail each other by seconds, so an empty page is believed only if it ends this many blocks before the head.
 */
const MIRROR_LAG_BLOCKS = 15;

/** A chain's bridge at a block up to which every log is in the store. */
export interface Snapshot {
  head: Header;
  routes: Route[];
  /** The node gave the head between these two. */
  askedAtMs: number;
  answeredAtMs: number;
}

/** How far back a missing log may lie, as a block or as a time. The one that is not known is infinite. */
interface Gap {
  sinceBlock: number;
  sinceTime: number;
}

/**
 * Copies one bridge's logs into the store. A final block is read once. The blocks after it are read again at every
 * poll, and replace what was stored for them, which is all that a shallow reorg needs.
 */
export class Indexer {
  /** The block up to which the logs are in the store. Undefined until the indexer has caught up. */
  head: Header | undefined;
  /** The latest block at which every route was read, and its counter agreed with the logs. */
  snapshot: Snapshot | undefined;

  private readonly reader: LogReader;
  private readonly routeReader: RouteReader;
  private isBridgeChecked = false;
  private idlePolls = 0;
  private gap: Gap | undefined;

  constructor(
    private readonly context: Context,
    readonly chain: Chain,
  ) {
    this.reader = new LogReader(chain);
    this.routeReader = new RouteReader(context, chain);
  }

  /** Makes the lanes wait until the chain has been read again. */
  forget(): void {
    this.head = this.snapshot = undefined;
  }

  /** For when the contract's state shows that a log is missing from the store. */
  reread({ sinceBlock = Infinity, sinceTime = Infinity }: Partial<Gap>): void {
    this.gap = {
      sinceBlock: Math.min(sinceBlock, this.gap?.sinceBlock ?? Infinity),
      sinceTime: Math.min(sinceTime, this.gap?.sinceTime ?? Infinity),
    };
    this.forget();
  }

  /** Reads one range, and says whether there is more. */
  async poll(): Promise<boolean> {
    const { chain, context, gap } = this;
    // The node may have been down at start-up, and transfers from a bridge that is not paired must never be paid.
    if (!this.isBridgeChecked) await checkBridge(context.topology, chain);
    this.isBridgeChecked = true;

    let cursor = await loadCursor(context, chain);
    if (gap) cursor = await this.goBack(cursor, gap);
    const askedAtMs = Date.now();
    const head = await chain.header("latest");
    const answeredAtMs = Date.now();
    if (head.number < cursor.headBlock) {
      if (head.number >= cursor.anchorBlock) await checkAnchor(context, chain, cursor);
      chain.rpc.rotate();
      throw new Error(`The ${chain.name} node is behind block ${cursor.headBlock}, which was seen before`);
    }
    const isSnapshotDue =
      this.snapshot === undefined || (this.routeReader.isDue && this.snapshot.head.hash !== head.hash);
    if (head.hash === this.head?.hash && head.hash === cursor.indexedHash && !isSnapshotDue) {
      if (++this.idlePolls % POLLS_BEFORE_STALL === 0) chain.rpc.rotate();
      await this.commit(cursor);
      return false;
    }

    this.idlePolls = 0;
    try {
      const { isAtHead, routes } = await this.advance(cursor, head, isSnapshotDue);
      if (this.gap === gap) this.gap = undefined;
      if (!isAtHead || this.gap !== undefined) {
        this.forget();
        return true;
      }
      this.head = head;
      if (routes) this.snapshot = { head, routes, askedAtMs, answeredAtMs };
      return false;
    } catch (error) {
      if (!(error instanceof MissingLog)) {
        // A page takes a call for each block with a log, and a node that fails now and then may never finish a wide one.
        if (faultOf(error) !== "rate-limited") this.reader.narrow();
        throw error;
      }
      // A reorg also makes the logs disagree with what is stored, and no amount of reading would mend that.
      await checkAnchor(context, chain, cursor);
      this.reread({ sinceBlock: Math.max(error.sinceBlock, cursor.verifiedBlock + 1) });
      throw error;
    }
  }

  /** Prepares to read a gap again, from another endpoint and less at a time. */
  private async goBack(cursor: Cursor, { sinceBlock, sinceTime }: Gap): Promise<Cursor> {
    const { chain, context } = this;
    const earliest = sinceTime === Infinity ? sinceBlock : Math.min(sinceBlock, await chain.blockBefore(sinceTime));
    const block = Math.max(earliest, chain.config.startBlock);
    context.metrics.rereads.inc({ chain: chain.name });
    context.log.warn({ chain: chain.name, block }, "a log is missing; reading again");
    chain.rpc.rotate();
    // A gap that is known only by its time can be days long, too long to read block by block.
    this.reader.distrust(sinceTime === Infinity ? 1 : Math.ceil(chain.config.maxLogRange / 16));
    return rewound(cursor, block);
  }

  /** Stores the next range. `routes` are there if all of them were read at the head, and checked. */
  private async advance(
    cursor: Cursor,
    head: Header,
    isSnapshotDue: boolean,
  ): Promise<{ isAtHead: boolean; routes?: Route[] }> {
    const { chain, context } = this;
    const finalHead = Math.max(head.number - chain.config.confirmations + 1, cursor.anchorBlock);
    // The new anchor is read first and the old one is checked last, so no reorg fits between the two unnoticed.
    const anchor = finalHead > cursor.anchorBlock ? await this.headerAt(finalHead, head) : undefined;
    const { logs, to, settled } = await this.readLogs(cursor.nextBlock, finalHead, head.number);
    const isAtHead = to === head.number;
    const finalBlock = Math.min(to, finalHead);

    const { departures, arrivals } = decodeLogs(chain.config, logs);
    const whole = this.snapshot === undefined ? "needed" : isSnapshotDue ? "wanted" : undefined;
    const { routes, current, isWhole } = await this.routeReader.read(
      head.number,
      departures,
      isAtHead ? whole : undefined,
    );
    const isVerified = isAtHead && isWhole;
    for (const route of routes.filter((each) => laneOf(context.topology, chain, each))) {
      await checkSequence(context.store.queries, chain.name, route, departures, isAtHead && current.includes(route));
    }
    const times = await this.checkCanonical([...departures, ...arrivals], finalBlock, head);
    await checkAnchor(context, chain, cursor);
    if (anchor) await checkAgreement(chain, cursor, anchor);
    // After a failover in the middle of this, the logs may come from another fork than the new anchor.
    if (anchor && times.size > 0 && !(await chain.stillHas(anchor))) {
      throw new Error(`Block ${anchor.number} of ${chain.name} changed while it was read`);
    }

    const transfers = await describeTransfers(context, chain, routes, departures, finalBlock);
    const outcomes = arrivals.map(({ blockHash: _checked, ...arrival }) => ({
      ...arrival,
      blockTime: times.get(arrival.blockNumber) ?? null,
    }));
    const replacedThrough = isAtHead ? Number.MAX_SAFE_INTEGER : to;
    const next: Cursor = {
      ...cursor,
      ...(anchor && { anchorBlock: anchor.number, anchorHash: anchor.hash, anchorTime: anchor.time }),
      nextBlock: Math.max(cursor.nextBlock, Math.min(finalBlock, settled) + 1),
      verifiedBlock: isVerified ? Math.max(cursor.verifiedBlock, finalBlock) : cursor.verifiedBlock,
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
    return { isAtHead, routes: isVerified ? routes : undefined };
  }

  /** One page of old blocks or, once those are used up, all that is left. Up to `settled`, no page may have been lost. */
  private async readLogs(
    from: number,
    finalHead: number,
    head: number,
  ): Promise<{ logs: RpcLog[]; to: number; settled: number }> {
    const mirrored = this.chain.name === "goliath" ? head - MIRROR_LAG_BLOCKS : head;
    let [logs, to, settled]: [RpcLog[], number, number] = [[], from - 1, from - 1];
    while (to < head && (to < from || to >= Math.min(finalHead, mirrored))) {
      const page = await this.reader.page(to + 1, to < mirrored ? mirrored : head);
      if (settled === to && (page.to <= mirrored || page.logs.length > 0)) settled = page.to;
      [logs, to] = [logs.concat(page.logs), page.to];
    }
    return { logs, to, settled };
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

  private async headerAt(number: number, head: Header): Promise<Header> {
    return number === head.number ? head : this.chain.header(number);
  }

  private commit(cursor: Cursor, work?: (records: Records) => Promise<void>): Promise<void> {
    return this.context.store.write(async (records) => {
      await work?.(records);
      // Intents arrive at any time, so this runs even when no block has. Until Ethereum's payouts have been read, a
      // transfer that was paid long ago looks unpaid, and would take an intent that is meant for another.
      if (this.chain.name === "goliath" && isCaughtUp(await records.cursors.get("ethereum"))) {
        await matchIntents(records);
      }
      const polledAtMs = Date.now();
      if (work || polledAtMs - cursor.polledAtMs >= HEARTBEAT_MS) await records.cursors.save({ ...cursor, polledAtMs });
    });
  }
}
