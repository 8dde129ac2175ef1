import type { Setting } from "../../chain/setting-logs";
import type { ChainName } from "../../sdk/chains";
import { chunksOf, type Db, toRow } from "./schema";

export type StoredSetting = Setting & { isFinal: boolean };

/** What the bridges' owners have set. There are few of these, so they are read whole. */
export class Settings {
  constructor(private readonly db: Db) {}

  /** Replaces a chain's unconfirmed settings up to a block with those just read. */
  async record(chain: ChainName, settings: readonly StoredSetting[], throughBlock: number): Promise<void> {
    const unconfirmed = this.db.deleteFrom("settings").where("chain", "=", chain).where("isFinal", "=", 0);
    await unconfirmed.where("blockNumber", "<=", throughBlock).execute();
    for (const chunk of chunksOf(settings)) {
      await this.db
        .insertInto("settings")
        .values(chunk.map(toRow))
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    }
  }

  async list(chain: ChainName, kind: Setting["kind"]): Promise<StoredSetting[]> {
    const query = this.db.selectFrom("settings").selectAll().where("chain", "=", chain).where("kind", "=", kind);
    return (await query.execute()).map((row) => ({ ...row, value: BigInt(row.value), isFinal: row.isFinal === 1 }));
  }
}
