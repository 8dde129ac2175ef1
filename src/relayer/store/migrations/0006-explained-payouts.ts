import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const statement of [
    "alter table cursors add column finalized_block bigint not null default -1",
    "alter table cursors add column ledger text",
    "alter table operations add column awaits_finality bigint not null default 0",
    "alter table outcomes add column is_explained bigint not null default 0",
    // The status says that the last log is a payout of this very transfer.
    "update outcomes set is_explained = 1 where key in (select key from operations where status = 'COMPLETED')",
    "create index outcomes_unexplained on outcomes (chain, key) where is_explained = 0",
    "create index outcomes_held on outcomes (chain, key) where kind = 'held'",
    "drop index operations_forged",
    `create table settings (
      chain text not null, block_number bigint not null, log_index bigint not null, is_final bigint not null,
      kind text not null, route text not null, value text not null,
      constraint settings_pk primary key (chain, block_number, log_index))`,
  ]) {
    await sql.raw(statement).execute(db);
  }
}
