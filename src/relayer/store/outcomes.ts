import type { Outcome } from "../../chain/bridge-logs";
import type { ChainName } from "../../sdk/chains";
import { chunksOf, type Db, toRow } from "./schema";

/** The destinations' logs. They are kept apart from the operations, since either chain may be read first. */
export class Outcomes {
  constructor(private readonly db: Db) {}

  /** Replaces a chain's unconfirmed logs up to a block with those just read, and says whose outcomes changed. */
  async record(chain: ChainName, outcomes: readonly Outcome[], throughBlock: number): Promise<string[]> {
    const removed = await this.db
      .deleteFrom("outcomes")
      .where("chain", "=", chain)
      .where("blockTime", "is", null)
      .where("blockNumber", "<=", throughBlock)
      .returning("key")
      .execute();
    for (const chunk of chunksOf(outcomes)) {
      await this.db
        .insertInto("outcomes")
        .values(chunk.map(toRow))
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    }
    return [...removed, ...outcomes].map(({ key }) => key);
  }

  /** What has been logged about these transfers, oldest first. */
  async of(keys: readonly string[]): Promise<Outcome[]> {
    const query = this.db.selectFrom("outcomes").selectAll().where("key", "in", keys);
    const rows = await query.orderBy("blockNumber").orderBy("logIndex").execute();
    return rows.map(({ isExplained: _forPayouts, ...row }) => ({
      ...row,
      amount: row.amount === null ? null : BigInt(row.amount),
    }));
  }

  /** The keys of the transfers about which a transaction logged something. */
  async keysIn(txHash: string): Promise<string[]> {
    const rows = await this.db.selectFrom("outcomes").select("key").where("txHash", "=", txHash).execute();
    return rows.map(({ key }) => key);
  }

  /** The keys of the transfers about which a chain has logged something after a block. */
  async keysAfter(chain: ChainName, block: number, limit: number): Promise<string[]> {
    const later = this.db
      .selectFrom("outcomes")
      .select("key")
      .where("chain", "=", chain)
      .where("blockNumber", ">", block);
    return (await later.orderBy("blockNumber").limit(limit).execute()).map(({ key }) => key);
  }

  /** The last thing that a transfer's destination logged about it. */
  async last({ key, destination }: { key: string; destination: ChainName }): Promise<Outcome | undefined> {
    return (await this.of([key])).findLast(({ chain }) => chain === destination);
  }

  /** The time of a chain's latest final outcome. */
  async latestTime(chain: ChainName): Promise<number | undefined> {
    const row = await this.db
      .selectFrom("outcomes")
      .select("blockTime")
      .where("chain", "=", chain)
      .where("blockTime", "is not", null)
      .orderBy("blockNumber", "desc")
      .limit(1)
      .executeTakeFirst();
    return row?.blockTime ?? undefined;
  }
}
