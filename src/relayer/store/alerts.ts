import { type LaneId, laneName } from "../../chain/lane-id";
import type { ChainName } from "../../sdk/chains";
import type { Alert, Db } from "./schema";

/** Starts the name of the alert for a stopped route. The lane and the route's id follow, with a colon between. */
export const STOPPED_ROUTE = "route:";

/** The name of the alert for a paused bridge, which says in which directions. */
export function pauseAlertName(chain: ChainName, isOutbound: boolean, isInbound: boolean): string {
  return `paused:${isOutbound ? "out" : ""}${isInbound ? "in" : ""}:${chain}`;
}

/** What is wrong, kept in the database so that every replica reports it and a halt survives a restart. */
export class Alerts {
  constructor(private readonly db: Db) {}

  list(): Promise<Alert[]> {
    return this.db.selectFrom("alerts").selectAll().orderBy("name").execute();
  }

  /** Makes these, by name, the alerts of a group that clear by themselves. A stopped route's are only in their own. */
  async replace(messages: ReadonlyMap<string, string>, prefix?: string): Promise<void> {
    const clearing = this.db.deleteFrom("alerts").where("haltedLane", "is", null);
    await clearing.where("name", prefix ? "like" : "not like", `${prefix ?? STOPPED_ROUTE}%`).execute();
    for (const [name, message] of messages) {
      await this.db.insertInto("alerts").values({ name, message, haltedLane: null }).execute();
    }
  }

  /** Stops a lane, and says whether that is news. The first reason is the one that is kept. */
  async halt(lane: LaneId, reason: string): Promise<boolean> {
    const haltedLane = laneName(lane);
    const { numInsertedOrUpdatedRows } = await this.db
      .insertInto("alerts")
      .values({ name: `halt:${haltedLane}`, message: `${haltedLane} is stopped: ${reason}`, haltedLane })
      .onConflict((conflict) => conflict.doNothing())
      .executeTakeFirstOrThrow();
    return numInsertedOrUpdatedRows === 1n;
  }

  async isHalted(lane: LaneId): Promise<boolean> {
    const query = this.db.selectFrom("alerts").select("name").where("haltedLane", "=", laneName(lane));
    return (await query.executeTakeFirst()) !== undefined;
  }
}
