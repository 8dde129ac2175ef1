import { sql } from "kysely";

import { keyOf, keyRangeOf, nonceOfKey } from "../../chain/transfer-key";
import type { ChainName } from "../../sdk/chains";
import type { Db } from "./schema";

/** The first sum after a rebuild is over the whole history, which must not be in memory at once. */
const PAGE_SIZE = 2_000;

export interface Flow {
  blockNumber: number;
  amount: bigint;
}

/** `key` names the transfer that brought it. */
export interface Inflow extends Flow {
  key: string;
  token: string;
}

function toInflow(row: { blockNumber: number; key: string; token: string | null; amount: string | null }): Inflow {
  // Only the owner's corrections lack a token and an amount.
  return { ...row, token: row.token ?? "", amount: BigInt(row.amount ?? 0) };
}

/** The stored logs that move a bridge's locked amounts. A return moves none on the chain that makes it. */
export class Flows {
  constructor(private readonly db: Db) {}

  /** What has left by a route after a block, less fees. */
  async *departures(origin: ChainName, routeId: number, afterBlock: number): AsyncGenerator<Flow> {
    const [first, last] = keyRangeOf(origin, routeId);
    // A route's keys are in the order of their blocks, so going backwards reads only what is new.
    for (let [through, size] = [last, 16]; ; size = Math.min(size * 8, PAGE_SIZE)) {
      const rows = await this.db
        .selectFrom("operations")
        .select(["key", "blockNumber", "gross", "fee", "returnOf"])
        .where("key", ">=", first)
        .where("key", "<=", through)
        .orderBy("key", "desc")
        .limit(size)
        .execute();
      for (const { key, blockNumber, gross, fee, returnOf } of rows) {
        if (blockNumber <= afterBlock) return;
        if (returnOf === null) yield { blockNumber, amount: BigInt(gross) - BigInt(fee) };
        through = keyOf(origin, nonceOfKey(key) - 1n);
      }
      if (rows.length < size) return;
    }
  }

  /** What a chain has paid or forwarded after a block. */
  async *arrivals(chain: ChainName, afterBlock: number): AsyncGenerator<Inflow> {
    for (let after = { blockNumber: afterBlock + 1, logIndex: -1 }; ;) {
      const rows = await this.db
        .selectFrom("outcomes")
        .select(["blockNumber", "logIndex", "key", "kind", "token", "amount"])
        .where(sql<boolean>`(chain, block_number, log_index) > (${chain}, ${after.blockNumber}, ${after.logIndex})`)
        .where("chain", "=", chain)
        .orderBy("blockNumber")
        .orderBy("logIndex")
        .limit(PAGE_SIZE)
        .execute();
      yield* rows.filter(({ kind }) => kind === "paid" || kind === "forwarded").map(toInflow);
      if (rows.length < PAGE_SIZE) return;
      after = rows.at(-1) ?? after;
    }
  }

  /** What a chain has on hold now. */
  async holds(chain: ChainName): Promise<Inflow[]> {
    const rows = await this.db
      .selectFrom("outcomes as hold")
      .select(["blockNumber", "key", "token", "amount"])
      .where("chain", "=", chain)
      .where("kind", "=", sql.lit("held"))
      .where(
        sql<boolean>`not exists (select 1 from outcomes as later where later.key = hold.key and later.chain = hold.chain
          and (later.block_number, later.log_index) > (hold.block_number, hold.log_index))`,
      )
      .execute();
    return rows.map(toInflow);
  }
}
