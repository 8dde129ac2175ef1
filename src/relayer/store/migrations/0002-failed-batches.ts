import type { Kysely } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await db.schema.alterTable("operations").addColumn("batch_limit", "bigint").execute();
  await db.schema.alterTable("operations").addColumn("failure", "text").execute();
}
