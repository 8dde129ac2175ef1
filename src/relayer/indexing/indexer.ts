import { decodeLogs, MissingLog, TOPICS } from "../../chain/bridge-logs";
import type { Chain, Header } from "../../chain/chain";
import { checkBridge } from "../../chain/check-bridge";
import { waitsOf } from "../../chain/finality";
import { LogReader } from "../../chain/log-reader";
import { decodeSettings, SETTING_TOPICS } from "../../chain/setting-logs";
import type { Route } from "../../sdk/bridge-contract";
import type { Context } from "../context";
import { matchIntents } from "../intents/matching";
import type { Cursor } from "../store/schema";
import type { Records } from "../store/store";
import { checkAgreement, checkAnchor } from "./anchor";
import { HEARTBEAT_MS, isCaughtUp, loadCursor, rewound } from "./cursor";
import { checkLedger } from "./ledger";
import { checkCanonical, readRange } from "./range";
import { RouteReader } from "./route-reader";
import { checkSequence } from "./sequences";
import { describeTransfers, laneOf } from "./transfers";

/** After this many polls with no new block, the endpoint may have stopped syncing, and the next is tried. */
const POLLS_BEFORE_STALL = 30;

/** A log may be missing because a node was a moment behind. Only after this many in a row are the pages in doubt. */
const MISSES_BEFORE_DISTRUST = 3;

/** How long after its timestamp a block can still take a transaction: Ethereum's attesters wait four seconds for one. */
const BLOCK_BUILDING_SECONDS = 4;

/** A chain's bridge at a block up to which every log is in the store. */
export interface Snapshot {
  head: Header;
  routes: Route[];
  /** The node gave the head after this. */
  askedAtMs: number;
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
  /** The latest block at which every route was read, and its counter and its locked amount agreed with the logs. */
  snapshot: Snapshot | undefined;

  private readonly reader: LogReader;
  private readonly routeReader: RouteReader;
  private isBridgeChecked = false;
  private areWaitsCurrent = false;
  private snapshotAfterTime = Infinity;
  private idlePolls = 0;
  private misses = 0;
  /** The furthest that the chain's clock has been seen ahead of this machine's. Only a development chain's is. */
  private leadSeconds = 0;
  private gap: Gap | undefined;

  constructor(
    private readonly context: Context,
    readonly chain: Chain,
  ) {
    this.reader = new LogReader(chain, [...TOPICS, ...SETTING_TOPICS]);
    this.routeReader = new RouteReader(context, chain);
  }

  /** Makes the lanes wait until the chain has been read again. */
  forget(): void {
    this.head = this.snapshot = undefined;
  }

  /** For when the store may have changed behind its back: another replica has led, or the index was cleared. */
  restart(): void {
    this.areWaitsCurrent = false;
    this.forget();
  }

  /** Has a snapshot taken of the first head that is later than a time, without waiting for one to be due. */
  requestSnapshotAfter(time: number): void {
    this.snapshotAfterTime = Math.min(time, this.snapshotAfterTime);
  }

  /**
   * A time past which this chain's blocks come after an event on another chain, which has been seen by now. A node that
   * is behind has no such block, however often it is asked.
   */
  timeAfter(eventTime: number): number {
    return Math.min(Math.floor(Date.now() / 1000), eventTime + BLOCK_BUILDING_SECONDS) + this.leadSeconds;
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
    this.leadSeconds = Math.max(this.leadSeconds, head.time - Math.floor(askedAtMs / 1000));
    if (head.number < cursor.headBlock) {
      if (head.number >= cursor.anchorBlock) await checkAnchor(context, chain, cursor);
      chain.rpc.rotate();
      throw new Error(`The ${chain.name} node is behind block ${cursor.headBlock}, which was seen before`);
    }
    const isWanted = this.routeReader.isDue || head.time > this.snapshotAfterTime;
    const isSnapshotDue = this.snapshot === undefined || (isWanted && this.snapshot.head.hash !== head.hash);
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
      [this.head, this.misses] = [head, 0];
      if (routes) this.snapshot = { head, routes, askedAtMs };
      if (routes && head.time > this.snapshotAfterTime) this.snapshotAfterTime = Infinity;
      return false;
    } catch (error) {
      if (!(error instanceof MissingLog)) throw error;
      this.misses++;
      // A reorg also makes the logs disagree with what is stored, and no amount of reading would mend that.
      await checkAnchor(context, chain, cursor);
      const { verifiedBlock } = await loadCursor(context, chain);
      this.reread({ sinceBlock: Math.max(error.sinceBlock, verifiedBlock + 1) });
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
    if (sinceTime !== Infinity) this.reader.distrust(Math.ceil(chain.config.maxLogRange / 16));
    else if (this.misses >= MISSES_BEFORE_DISTRUST) this.reader.distrust(1);
    return rewound(cursor, block);
  }

  /** Stores the next range. `routes` are there if all of them were read at the head, and checked. */
  private async advance(
    cursor: Cursor,
    head: Header,
    isSnapshotDue: boolean,
  ): Promise<{ isAtHead: boolean; routes?: Route[] }> {
    const { chain, context } = this;
    const finalized = await chain.finalizedUpTo(head);
    const finalHead = Math.max(chain.lastConfirmed(head, finalized), cursor.anchorBlock);
    // The new anchor is read first and the old one is checked last, so no reorg fits between the two unnoticed.
    const anchor =
      finalHead > cursor.anchorBlock ? (finalHead === head.number ? head : await chain.header(finalHead)) : undefined;
    const { logs, to, settled } = await readRange(chain, this.reader, {
      from: cursor.nextBlock,
      finalHead,
      head: head.number,
    });
    const isAtHead = to === head.number;
    const finalBlock = Math.min(to, finalHead);

    const { departures, arrivals } = decodeLogs(chain.config, logs);
    const logged = decodeSettings(chain.name, logs);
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
    const final = [...departures, ...arrivals, ...logged].filter(({ blockNumber }) => blockNumber <= finalBlock);
    const times = await checkCanonical(chain, this.reader, final, head);
    await checkAnchor(context, chain, cursor);
    if (anchor) await checkAgreement(chain, cursor, anchor);
    const finalizedBlock = Math.max(finalized?.number ?? -1, cursor.finalizedBlock);
    // After a failover in the middle of this, the logs may come from another fork than these blocks.
    for (const block of [times.size > 0 && anchor, finalizedBlock > cursor.finalizedBlock && finalized]) {
      if (block && !(await chain.stillHas(block))) {
        throw new Error(`Block ${block.number} of ${chain.name} changed while it was read`);
      }
    }

    const settings = logged.map(({ blockHash: _checked, txHash: _unused, ...setting }) => ({
      ...setting,
      isFinal: setting.blockNumber <= finalBlock,
    }));
    const stored = departures.length > 0 ? await context.store.settings.list(chain.name, "fee") : [];
    const feeSettings = [...stored.filter(({ isFinal }) => isFinal), ...settings.filter(({ kind }) => kind === "fee")];
    const surroundings = { routes, feeSettings, isAtHead, finalBlock, finalizedBlock };
    const transfers = await describeTransfers(context, chain, departures, surroundings);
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
      finalizedBlock,
      indexedBlock: to,
      indexedHash: isAtHead ? head.hash : null,
      headBlock: head.number,
      headTime: head.time,
    };
    let missing: MissingLog | undefined;
    await this.commit(next, async (records) => {
      await records.settings.record(chain.name, settings, replacedThrough);
      const changed = await records.outcomes.record(chain.name, outcomes, replacedThrough);
      await records.operations.record(chain.name, transfers, replacedThrough);
      await records.operations.update(changed);
      await records.payouts.match([...changed, ...transfers.map(({ key }) => key)]);
      if (!this.areWaitsCurrent || finalizedBlock > cursor.finalizedBlock) {
        const which = this.areWaitsCurrent ? "awaiting" : "all";
        await records.operations.setWaits(chain.name, which, (each) => waitsOf(chain.config, finalizedBlock, each));
      }
      if (!isVerified) return next;

      const check = await checkLedger(records, context.topology, chain, routes, next);
      if ("ledger" in check) return { ...next, ...check };
      // What was read is kept: the next reading may lack another log, and together they have all.
      missing = new MissingLog(
        `The logs on ${chain.name} do not add up to what is locked of ${check.route.token}`,
        check.sinceBlock,
      );
      return { ...next, verifiedBlock: check.sinceBlock - 1, indexedHash: null };
    });
    this.areWaitsCurrent = true;
    if (missing) throw missing;
    return { isAtHead, routes: isVerified ? routes : undefined };
  }

  /** `work` gives the cursor to save with what it has written. */
  private commit(cursor: Cursor, work?: (records: Records) => Promise<Cursor>): Promise<void> {
    return this.context.store.write(async (records) => {
      // A guard clears its index while it runs, and what was read on top of the old one must not be stored.
      if (cursor.polledAtMs > 0 && (await records.cursors.get(cursor.chain)) === undefined) {
        throw new Error(`The index of ${cursor.chain} was cleared while it was read`);
      }
      const next = await work?.(records);
      // Intents arrive at any time, so this runs even when no block has. Until Ethereum's payouts have been read, a
      // transfer that was paid long ago looks unpaid, and would take an intent that is meant for another.
      if (this.chain.name === "goliath" && isCaughtUp(await records.cursors.get("ethereum"))) {
        await matchIntents(records);
      }
      const polledAtMs = Date.now();
      if (next || polledAtMs - cursor.polledAtMs >= HEARTBEAT_MS) {
        await records.cursors.save({ ...(next ?? cursor), polledAtMs });
      }
    });
  }
}
