import { type Kysely, sql } from "kysely";

import { operationIdOf } from "../../model";

const PAGE_ROWS = 1_000;

/** An operation's id is a hash, which neither database can work out. */
async function fillOperationIds(db: Kysely<unknown>): Promise<void> {
  for (let after = ""; ;) {
    const { rows } = await sql<{ key: string; transfer_id: string }>`select key, transfer_id from operations
      where key > ${after} order by key limit ${PAGE_ROWS}`.execute(db);
    const last = rows.at(-1);
    if (last === undefined) return;
    const ids = rows.map(({ key, transfer_id }) => sql`(${key}, ${operationIdOf(transfer_id)})`);
    // The range keeps PostgreSQL from reading the whole table for each page.
    await sql`update operations set operation_id = ids.column2 from (values ${sql.join(ids)}) as ids
      where key = ids.column1 and key > ${after} and key <= ${last.key}`.execute(db);
    after = last.key;
  }
}

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`alter table operations add column operation_id text`.execute(db);
  await fillOperationIds(db);
  for (const statement of [
    "create index operations_by_id on operations (operation_id)",
    "create index operations_latest on operations (block_time, block_number, log_index, key) where forward_of is null",
    "create index outcomes_by_tx on outcomes (tx_hash)",
    "create table snapshots (name text not null primary key, json text not null)",
  ]) {
    await sql.raw(statement).execute(db);
  }
}
