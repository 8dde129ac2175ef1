import type { ChainName } from "../../sdk/chains";
import type { Cursor, Db } from "./schema";

export class Cursors {
  constructor(private readonly db: Db) {}

  get(chain: ChainName): Promise<Cursor | undefined> {
    return this.db.selectFrom("cursors").selectAll().where("chain", "=", chain).executeTakeFirst();
  }

  async all(): Promise<Map<ChainName, Cursor>> {
    const cursors = await this.db.selectFrom("cursors").selectAll().execute();
    return new Map(cursors.map((cursor) => [cursor.chain, cursor]));
  }

  async save(cursor: Cursor): Promise<void> {
    await this.db
      .insertInto("cursors")
      .values(cursor)
      .onConflict((conflict) => conflict.column("chain").doUpdateSet(cursor))
      .execute();
  }
}

/** A chain's time in seconds: its latest block's, or this machine's if no block has come since. */
export function clockOf(cursor: Cursor | undefined): number {
  return Math.max(cursor?.headTime ?? 0, Math.floor(Date.now() / 1000));
}
