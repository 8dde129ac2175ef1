import { sql } from "kysely";

import { byPosition, type Outcome } from "../../chain/bridge-logs";
import type { LaneId } from "../../chain/lane-id";
import { keyRangeOf } from "../../chain/transfer-key";
import type { Operation } from "../model";
import { isFaithful } from "../progress";
import type { OperationQueries } from "./operation-queries";
import type { Outcomes } from "./outcomes";
import { chunksOf, type Db } from "./schema";
import type { Settings } from "./settings";

/** A log that uses up a nonce: a payout, a hold, a forward or a return. */
export type Use = Outcome & { token: string; amount: bigint; recipient: string };

/** A use that no transfer at its origin explains. */
export interface Unexplained {
  use: Use;
  /** The different transfer that has its nonce, if there is one. */
  transfer: Operation | undefined;
  /** Whether a later log, which is not final yet, puts an end to it. */
  isEnding: boolean;
}

/** `so-far`: it matches a transfer that is not final, or one whose first leg is on a chain that has not been read. */
type Verdict = "explained" | "so-far" | Unexplained;

function isUse(outcome: Outcome): outcome is Use {
  return outcome.amount !== null;
}

/**
 * Matches the destinations' logs with the origins' transfers. What matches for good is marked, so that the rest, which is
 * nearly nothing, can be judged anew before every signature.
 */
export class Payouts {
  constructor(
    private readonly db: Db,
    private readonly queries: OperationQueries,
    private readonly outcomes: Outcomes,
    private readonly settings: Settings,
  ) {}

  /** Marks the logs about these transfers that can never be in doubt again. */
  async match(keys: readonly string[]): Promise<void> {
    for (const chunk of chunksOf([...new Set(keys)])) {
      const verdicts = await this.judge(chunk);
      const doubtful = new Set(verdicts.filter(([, verdict]) => verdict !== "explained").map(([{ key }]) => key));
      const explained = verdicts.map(([{ key }]) => key).filter((key) => !doubtful.has(key));
      if (explained.length === 0) continue;
      await this.db.updateTable("outcomes").set({ isExplained: 1 }).where("key", "in", explained).execute();
    }
  }

  /** A lane's unexplained uses on the routes from one id to another, in the order of their nonces. */
  async *unexplained(lane: LaneId, fromRouteId: number, toRouteId = fromRouteId): AsyncGenerator<Unexplained> {
    const rows = await this.db
      .selectFrom("outcomes")
      .select("key")
      .distinct()
      .where("isExplained", "=", sql.lit(0))
      .where("chain", "=", lane.destination)
      .where("key", ">=", keyRangeOf(lane.origin, fromRouteId)[0])
      .where("key", "<=", keyRangeOf(lane.origin, toRouteId)[1])
      .orderBy("key")
      .execute();
    for (const chunk of chunksOf(rows.map(({ key }) => key))) {
      for (const [{ chain }, verdict] of await this.judge(chunk)) {
        if (chain === lane.destination && typeof verdict === "object") yield verdict;
      }
    }
  }

  private async judge(keys: readonly string[]): Promise<[Outcome, Verdict][]> {
    const logs = new Map<string, Outcome[]>(keys.map((key) => [key, []]));
    for (const outcome of await this.outcomes.of(keys)) logs.get(outcome.key)?.push(outcome);
    const logged = keys.filter((key) => logs.get(key)?.length);
    const transfers = new Map((await this.queries.byKeys(logged)).map((each) => [each.key, each]));

    const verdicts: [Outcome, Verdict][] = [];
    for (const [key, outcomes] of logs) {
      for (const [index, outcome] of outcomes.entries()) {
        const later = outcomes.slice(index + 1).filter(({ chain }) => chain === outcome.chain);
        const transfer = transfers.get(key)?.destination === outcome.chain ? transfers.get(key) : undefined;
        verdicts.push([outcome, await this.verdictOn(outcome, later, transfer)]);
      }
    }
    return verdicts;
  }

  /** A log that a later one has replaced no longer counts, and neither does a hold that the owner has suspended. */
  private async verdictOn(outcome: Outcome, later: Outcome[], transfer: Operation | undefined): Promise<Verdict> {
    if (!isUse(outcome) || later.some(({ blockTime }) => blockTime !== null)) return "explained";
    const match = transfer && (await this.compare(outcome, transfer));
    if (match) return match;
    const suspensions = outcome.kind === "held" ? await this.settings.list(outcome.chain, "suspension") : [];
    const since = suspensions.filter((suspension) => byPosition(suspension, outcome) > 0);
    if (since.some(({ isFinal }) => isFinal)) return "explained";
    return { use: outcome, transfer, isEnding: later.length + since.length > 0 };
  }

  private async compare(use: Use, transfer: Operation): Promise<"explained" | "so-far" | undefined> {
    const first = use.kind === "returned" ? await this.queries.firstLegOf(transfer) : transfer;
    // No chain has an intent's recipient. Were the database asked, a sender could stop the route by signing two.
    const logged = transfer.needsIntent ? { ...transfer, recipient: null } : transfer;
    if (!isFaithful(logged, use, first?.sender ?? use.recipient)) return undefined;
    if (first === undefined) return "so-far";
    if (use.kind === "returned") {
      const back = (await this.queries.byTxHash(use.txHash)).find(({ returnOf }) => returnOf === use.key);
      if (back && (back.finalChain ?? back.destination) !== first.origin) return undefined;
    }
    return transfer.isFinal && first.isFinal ? "explained" : "so-far";
  }
}
