import { type SelectQueryBuilder, sql } from "kysely";

import type { LaneId } from "../../chain/lane-id";
import type { OperationStatus } from "../../sdk/api-types";
import type { Db, HistoryRun, Tables } from "./schema";

export interface HistoryFilter {
  address?: string;
  txHash?: string;
  status?: OperationStatus;
  /** Where the transfers start and end. */
  lane?: LaneId;
}

export interface Page<Item> {
  page: Item[];
  total: number;
}

type Row = Tables["operations"];
type Query = SelectQueryBuilder<Tables, "operations", object>;

const END_CHAIN = sql`coalesce(final_chain, destination)`;
const OLDEST_FIRST = sql`block_time, block_number, log_index, key`;
export const NEWEST_FIRST = sql`block_time desc, block_number desc, log_index desc, key desc`;

/** A transaction has few transfers, so they are simply read. */
async function ofTransaction(db: Db, txHash: string, { address, status, lane }: HistoryFilter): Promise<Row[]> {
  let query = db.selectFrom("operations").selectAll().where("txHash", "=", txHash).where("forwardOf", "is", null);
  if (address !== undefined) query = query.where(sql<boolean>`${address} in (sender, recipient)`);
  if (status !== undefined) query = query.where("status", "=", status);
  if (lane !== undefined) query = query.where("origin", "=", lane.origin).where(END_CHAIN, "=", lane.destination);
  return query.orderBy(NEWEST_FIRST).execute();
}

function runsOf(db: Db, { address = "", status, lane }: HistoryFilter): Promise<HistoryRun[]> {
  let query = db.selectFrom("historyRuns").selectAll().where("address", "=", address);
  if (status !== undefined) query = query.where("status", "=", status);
  if (lane !== undefined) query = query.where("origin", "=", lane.origin).where("endChain", "=", lane.destination);
  return query.execute();
}

function operationsIn(db: Db, { address, side, origin, endChain, status }: HistoryRun): Query {
  const run = db.selectFrom("operations").where(side, "=", address).where("origin", "=", origin);
  const query = run.where(END_CHAIN, "=", endChain).where("status", "=", status);
  // A transfer to oneself counts once, and so does one with two legs.
  return side === "sender" ? query : query.whereRef("recipient", "<>", "sender").where("forwardOf", "is", null);
}

/** Takes the total from the runs' sizes, and walks their indexes only as far as the page, from the nearer end. */
async function ofAddress(db: Db, filter: HistoryFilter, limit: number, offset: number): Promise<Page<Row>> {
  const runs = await runsOf(db, filter);
  const total = runs.reduce((sum, { size }) => sum + size, 0);
  if (offset >= total) return { page: [], total };

  const count = Math.min(limit, total - offset);
  const older = total - offset - count;
  const [order, skipped] = older < offset ? [OLDEST_FIRST, older] : [NEWEST_FIRST, offset];
  const heads = runs.map((run) => {
    const head = operationsIn(db, run).select(["blockTime", "blockNumber", "logIndex", "key"]).orderBy(order);
    return sql`select * from ${head.limit(skipped + count)} as run`;
  });
  const merged = sql`${sql.join(heads, sql` union all `)} order by ${order} limit ${count} offset ${skipped}`;
  const page = db
    .selectFrom("operations")
    .selectAll()
    .where("key", "in", sql<string>`(select key from (${merged}) as page)`);
  return { page: await page.orderBy(NEWEST_FIRST).execute(), total };
}

/** A page of what an address sent or received, or of what a transaction started, newest first. */
export async function readHistory(db: Db, filter: HistoryFilter, limit: number, offset: number): Promise<Page<Row>> {
  if (filter.txHash !== undefined) {
    const all = await ofTransaction(db, filter.txHash, filter);
    return { page: all.slice(offset, offset + limit), total: all.length };
  }
  // At one moment, or an operation that changed its status between the two reads would be in no run.
  const reading = db.transaction().setIsolationLevel("repeatable read");
  return reading.execute((snapshot) => ofAddress(snapshot, filter, limit, offset));
}
