import { type Nullable, type SelectQueryBuilder, sql } from "kysely";

import type { LaneId } from "../../chain/lane-id";
import type { Db, Tables } from "./schema";

type Legs = SelectQueryBuilder<
  Tables & { leg: Tables["operations"]; firstLeg: Nullable<Tables["operations"]> },
  "leg" | "firstLeg",
  object
>;

/** Lanes take turns, so one that is moving has a log among this many of its destination's latest. */
const RECENT_OUTCOMES = 1_000;

/** An operation is overdue if it has been free to go since before `time`, on its origin's clock. */
export interface Cutoff {
  time: number;
  /** The same moment on this machine's clock. */
  atMs: number;
}

export interface OverdueCount {
  count: number;
  /** How many of them no user's act can account for. */
  unexcused: number;
}

/** The reads of operations that are under way, and should have arrived. */
export class OverdueQueries {
  constructor(private readonly db: Db) {}

  /**
   * An operation is excused for a while after a delay of its own, such as a late intent. One that needs an intent is also
   * excused while its attempts fail, since its sender's account decides whether attesters accept the signature.
   */
  count(lane: LaneId, cutoff: Cutoff): Promise<OverdueCount> {
    const isExcused = sql`coalesce(leg.resumed_at_ms, 0) >= ${cutoff.atMs}
      or coalesce(first_leg.resumed_at_ms, 0) >= ${cutoff.atMs}
      or (leg.needs_intent = 1 and leg.setback is not null)`;
    return this.overdueOn(lane, cutoff)
      .select(({ fn }) => fn.countAll<number>().as("count"))
      .select(sql<number>`count(case when ${isExcused} then null else 1 end)`.as("unexcused"))
      .executeTakeFirstOrThrow();
  }

  /** The key of the lane's oldest overdue operation. */
  async oldest(lane: LaneId, cutoff: Cutoff): Promise<string | undefined> {
    const query = this.overdueOn(lane, cutoff).select("leg.key").orderBy("leg.blockNumber");
    return (await query.limit(1).executeTakeFirst())?.key;
  }

  /** Whether a leg that is under way is overdue. */
  async has(key: string, cutoff: Cutoff): Promise<boolean> {
    return (await this.late(cutoff).select("leg.key").where("leg.key", "=", key).executeTakeFirst()) !== undefined;
  }

  /** Whether the destination has confirmed anything of the lane's since the cutoff. */
  async isMoving({ origin, destination }: LaneId, { time }: Cutoff): Promise<boolean> {
    const outcomes = this.db.selectFrom("outcomes").select(["key", "blockTime"]).where("chain", "=", destination);
    const found = await this.db
      .selectFrom(outcomes.orderBy("blockNumber", "desc").limit(RECENT_OUTCOMES).as("recent"))
      .select("key")
      .where("key", "like", `${origin}:%`)
      .where("blockTime", ">=", time)
      .limit(1)
      .executeTakeFirst();
    return found !== undefined;
  }

  /** A transfer between two spokes counts once, on the last leg that is stored. */
  private overdueOn({ origin, destination }: LaneId, cutoff: Cutoff): Legs {
    return this.late(cutoff)
      .where("leg.origin", "=", origin)
      .where("leg.destination", "=", destination)
      .where("leg.task", "is not", null)
      .where("leg.task", "in", ["wait", "deliver"])
      .where("leg.status", "<>", "DELAYED")
      .where(
        sql<boolean>`(leg.forward_tx_hash is null or not exists (select 1 from operations where forward_of = leg.key))`,
      );
  }

  /** A second leg's time runs from when its first was free to go. */
  private late({ time }: Cutoff): Legs {
    return this.db
      .selectFrom("operations as leg")
      .leftJoin("operations as firstLeg", "firstLeg.key", "leg.forwardOf")
      .where(
        sql`coalesce(leg.hold_end_time, first_leg.hold_end_time, first_leg.block_time, leg.block_time)`,
        "<",
        time,
      );
  }
}
