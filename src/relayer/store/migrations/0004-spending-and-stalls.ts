import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const statement of [
    "alter table operations add column gas_spent bigint not null default 0",
    "alter table operations add column setback text",
    "alter table operations add column resumed_at_ms bigint",
    "create table stalls (job text not null primary key, message text not null, is_urgent bigint not null)",
  ]) {
    await sql.raw(statement).execute(db);
  }
}
