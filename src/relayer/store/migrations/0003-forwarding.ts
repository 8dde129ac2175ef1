import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const statement of [
    "alter table operations add column final_chain text",
    "alter table operations add column final_token text",
    "alter table operations add column final_decimals bigint",
    "alter table operations add column forward_of text",
    "alter table operations add column forward_tx_hash text",
    "create index operations_by_first_leg on operations (forward_of) where forward_of is not null",
    // A recipient's history shows a forwarded transfer once, as its first leg.
    "drop index operations_by_recipient",
    `create index operations_by_recipient on operations (recipient, block_time, block_number, log_index)
      where recipient <> sender and forward_of is null`,
  ]) {
    await sql.raw(statement).execute(db);
  }
}
