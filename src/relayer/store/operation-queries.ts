import type { SelectQueryBuilder } from "kysely";

import type { LaneId } from "../../chain/lane-id";
import { keyOf, keyRangeOf, nonceOfKey } from "../../chain/transfer-key";
import type { OperationStatus } from "../../sdk/api-types";
import type { ChainName } from "../../sdk/chains";
import { nonceOf, routeIdOf, sequenceOf } from "../../sdk/nonce";
import type { Operation, Task } from "../model";
import { type HistoryFilter, NEWEST_FIRST, type Page, readHistory } from "./history";
import type { Db, Tables } from "./schema";
import { inTurns } from "./turns";

type Query = SelectQueryBuilder<Tables, "operations", Tables["operations"]>;

export interface OpenCount extends LaneId {
  status: OperationStatus;
  count: number;
  oldestBlockTime: number;
}

function fromRow({ operationId: _forSearch, ...row }: Tables["operations"]): Operation {
  return {
    ...row,
    nonce: nonceOfKey(row.key),
    gross: BigInt(row.gross),
    fee: BigInt(row.fee),
    output: BigInt(row.output),
    isFinal: row.isFinal === 1,
    awaitsFinality: row.awaitsFinality === 1,
    needsIntent: row.needsIntent === 1,
    isInFlight: row.isInFlight === 1,
    isCautious: row.isCautious === 1,
  };
}

async function run(query: Query): Promise<Operation[]> {
  return (await query.execute()).map(fromRow);
}

function oldestFirst(query: Query): Query {
  return query.orderBy("blockNumber").orderBy("logIndex");
}

/** The reads of operations. Each is served by an index. */
export class OperationQueries {
  constructor(private readonly db: Db) {}

  async byKeys(keys: readonly string[]): Promise<Operation[]> {
    // PostgreSQL has no empty list.
    return keys.length === 0 ? [] : run(this.all().where("key", "in", keys));
  }

  async byKey(key: string): Promise<Operation | undefined> {
    return (await this.byKeys([key]))[0];
  }

  async byTransferId(transferId: string): Promise<Operation | undefined> {
    return (await run(this.all().where("transferId", "=", transferId)))[0];
  }

  async byOperationId(operationId: string): Promise<Operation | undefined> {
    return (await run(this.all().where("operationId", "=", operationId).limit(1)))[0];
  }

  /** The second legs that name these first legs. A first leg has several only if its nonce was freed and used again. */
  async secondLegsOf(keys: readonly string[]): Promise<Operation[]> {
    return keys.length === 0 ? [] : run(this.all().where("forwardOf", "in", keys));
  }

  /** The leg that its sender sent, which is the operation itself unless it is a second leg. */
  async firstLegOf(operation: Operation): Promise<Operation | undefined> {
    return operation.forwardOf === null ? operation : this.byKey(operation.forwardOf);
  }

  /** The leg that a transfer has got to. */
  async currentLegOf(operation: Operation): Promise<Operation> {
    const legs = operation.forwardTxHash === null ? [] : await this.secondLegsOf([operation.key]);
    return legs.find(({ txHash }) => txHash === operation.forwardTxHash) ?? operation;
  }

  /** A transaction's transfers, in the order of their logs. */
  byTxHash(txHash: string): Promise<Operation[]> {
    return run(this.all().where("txHash", "=", txHash).orderBy("logIndex"));
  }

  /** The latest transfers that senders have started, newest first. */
  latest(limit: number): Promise<Operation[]> {
    return run(this.all().where("forwardOf", "is", null).orderBy(NEWEST_FIRST).limit(limit));
  }

  /** The keys of a lane's unfinished operations. */
  async openKeys({ origin, destination }: LaneId, limit: number): Promise<string[]> {
    const lane = this.db.selectFrom("operations").where("origin", "=", origin).where("destination", "=", destination);
    const open = lane.select("key").where("task", "is not", null).orderBy("task").orderBy("blockNumber");
    return (await open.limit(limit).execute()).map(({ key }) => key);
  }

  /** The keys of a route's transfers from a nonce on. */
  async keysFrom(origin: ChainName, nonce: bigint, limit: number): Promise<string[]> {
    const route = this.onRoute(origin, routeIdOf(nonce), sequenceOf(nonce)).clearSelect().select("key");
    return (await route.orderBy("key").limit(limit).execute()).map(({ key }) => key);
  }

  /** A route's latest final transfer. Every earlier one is stored, because a gap never is. */
  async lastFinal(origin: ChainName, routeId: number): Promise<Operation | undefined> {
    const query = this.onRoute(origin, routeId, 0).where("isFinal", "=", 1);
    return (await run(query.orderBy("key", "desc").limit(1)))[0];
  }

  /** A route's transfers from a sequence number on. */
  since(origin: ChainName, routeId: number, sequence: number): Promise<Operation[]> {
    return run(this.onRoute(origin, routeId, sequence));
  }

  /** The operations on one's route that wait for the same obstacle, itself included. */
  async stuckLike({ origin, destination, nonce, obstacle }: Operation): Promise<Operation[]> {
    const lane = this.all().where("origin", "=", origin).where("destination", "=", destination);
    const stuck = await run(lane.where("task", "=", "chase").where("obstacle", "=", obstacle));
    return stuck.filter((each) => routeIdOf(each.nonce) === routeIdOf(nonce));
  }

  /** A lane's operations whose task can be done now, in the order of their turns. */
  due({ origin, destination }: LaneId, task: Task, chainTime: number, limit: number): Promise<Operation[]> {
    const query = this.db
      .selectFrom("operations")
      .where("origin", "=", origin)
      .where("destination", "=", destination)
      .where("task", "=", task)
      .where("readyTime", "<=", chainTime)
      .where("retryAtMs", "<=", Date.now());
    // Stuck operations come round again and again, so there the one that has waited longest for its turn goes first.
    if (task === "chase") return run(oldestFirst(query.selectAll().orderBy("retryAtMs")).limit(limit));
    const turns = inTurns(query.select(["key", "sender", "output", "blockNumber", "logIndex"]), limit);
    const first = this.db.selectFrom(turns.as("turns")).innerJoin("operations", "operations.key", "turns.key");
    const rows = first.selectAll("operations").orderBy("place").orderBy("blockNumber").orderBy("logIndex").execute();
    return rows.then((found) => found.map(fromRow));
  }

  /** Every final transfer that is not over. */
  unsettled(): Promise<Operation[]> {
    return run(this.all().where("task", "is not", null).where("isFinal", "=", 1));
  }

  /** Final transfers that still wait for an intent, oldest first. */
  async unaddressed(): Promise<Operation[]> {
    const open = await run(oldestFirst(this.all().where("recipient", "is", null).where("task", "is not", null)));
    return open.filter(({ task }) => task === "chase");
  }

  /** How many operations are unfinished, by lane and status. */
  countOpen(): Promise<OpenCount[]> {
    return this.db
      .selectFrom("operations")
      .select(["origin", "destination", "status"])
      .select(({ fn }) => [fn.countAll<number>().as("count"), fn.min("blockTime").as("oldestBlockTime")])
      .where("task", "is not", null)
      .groupBy(["origin", "destination", "status"])
      .execute();
  }

  /** A page of what an address sent or received, or of what a transaction started, newest first. */
  async history(filter: HistoryFilter, limit: number, offset: number): Promise<Page<Operation>> {
    const { page, total } = await readHistory(this.db, filter, limit, offset);
    return { page: page.map(fromRow), total };
  }

  private all(): Query {
    return this.db.selectFrom("operations").selectAll();
  }

  private onRoute(origin: ChainName, routeId: number, fromSequence: number): Query {
    return this.all()
      .where("key", ">=", keyOf(origin, nonceOf(routeId, fromSequence)))
      .where("key", "<=", keyRangeOf(origin, routeId)[1]);
  }
}
