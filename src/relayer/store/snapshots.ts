import type { Backing } from "../../sdk/api-types";
import type { Db } from "./schema";

/** What the leader last read of the chains, kept in the database so that no replica asks a node for a viewer. */
export class Snapshots {
  constructor(private readonly db: Db) {}

  async backing(): Promise<Backing | undefined> {
    const row = await this.db.selectFrom("snapshots").select("json").where("name", "=", "backing").executeTakeFirst();
    return row && (JSON.parse(row.json) as Backing);
  }

  async saveBacking(backing: Backing): Promise<void> {
    const json = JSON.stringify(backing);
    await this.db
      .insertInto("snapshots")
      .values({ name: "backing", json })
      .onConflict((conflict) => conflict.column("name").doUpdateSet({ json }))
      .execute();
  }
}
