// Fills a database with copies of the one operation that a relayer has really completed in it.
import { sql } from "kysely";

import { isPostgresUrl } from "../../../src/relayer/store/database";
import { Store } from "../../../src/relayer/store/store";

/** Every address but the busy one has about this many operations, in a table of any size. */
const OPERATIONS_PER_ADDRESS = 100;
const BUSY_OPERATIONS = 100_000;
const ROWS_PER_STATEMENT = 500_000;

/** Multiplying by this scatters consecutive numbers, as hashes are scattered through an index. */
const SCATTER = 2_654_435_761n;

const hex = (value: number | bigint, digits: number): string => `0x${value.toString(16).padStart(digits, "0")}`;

/** Has 100,000 operations, or a tenth of a smaller table. It sent half and received half, and its oldest was returned. */
export const BUSY_ADDRESS = `0x${"b".repeat(40)}`;

export const busyOperations = (count: number): number => Math.min(BUSY_OPERATIONS, count / 10);
export const txHashOf = (index: number): string => hex((BigInt(index) * SCATTER) % 2n ** 32n, 64);
export const ordinaryAddress = (index: number, count: number): string =>
  hex(index % (count / OPERATIONS_PER_ADDRESS), 40);

/** By table, the columns that differ in copy number `i`. */
function changesFor(count: number, isPostgres: boolean): Record<string, Record<string, string>> {
  const text = (prefix: string, digits: number, number: string): string =>
    isPostgres
      ? `'${prefix}' || lpad(to_hex(${number}), ${digits}, '0')`
      : `printf('${prefix}%0${digits}x', ${number})`;
  const [addresses, gap] = [count / OPERATIONS_PER_ADDRESS, count / busyOperations(count)];
  const party = (busyAt: number, number: string): string =>
    `case when i % ${2 * gap} = ${busyAt} then '${BUSY_ADDRESS}' else ${text("0x", 40, `(${number}) % ${addresses}`)} end`;
  const hash = text("0x", 64, `(i * ${SCATTER}) % 4294967296`);
  const common = { key: text("ethereum:ffffff", 10, "i"), tx_hash: hash, block_time: `block_time - ${count} + i` };
  return {
    operations: {
      ...common,
      transfer_id: hash,
      block_number: "i",
      status: "case when i = 0 then 'EXPIRED' else status end",
      sender: party(0, `i + i / ${addresses}`),
      recipient: party(gap, `i + i / ${addresses} + i / ${addresses} % 2`),
    },
    outcomes: { ...common, block_number: `i - ${count}` },
  };
}

export async function multiply(location: string, count: number): Promise<void> {
  const isPostgres = isPostgresUrl(location);
  const store = await Store.open(location);
  const db = store.db.withoutPlugins();
  const run = async <Row>(statement: string): Promise<Row[]> =>
    (await store.patiently(() => sql.raw<Row>(statement).execute(db))).rows;
  try {
    // Building an index once is many times quicker than keeping it up row by row.
    const indexes = await run<{ name: string; definition: string }>(
      isPostgres
        ? "select indexname as name, indexdef as definition from pg_indexes where indexname ~ '^(operations|outcomes)_(?!pk)'"
        : "select name, sql as definition from sqlite_master where type = 'index' and sql is not null",
    );
    for (const { name } of indexes) await run(`drop index ${name}`);

    const tables = await db.introspection.getTables();
    for (const [table, changes] of Object.entries(changesFor(count, isPostgres))) {
      const names = tables.find(({ name }) => name === table)?.columns.map(({ name }) => name) ?? [];
      const values = names.map((name) => changes[name] ?? `"${name}"`).join();
      for (let from = 0; from < count; from += ROWS_PER_STATEMENT) {
        const to = Math.min(from + ROWS_PER_STATEMENT, count);
        await run(`with recursive n(i) as (select cast(${from} as bigint) union all select i + 1 from n where i + 1 < ${to})
          insert into ${table} (${names.map((name) => `"${name}"`).join()})
          select ${values} from n, (select * from ${table} order by key limit 1) as original`);
      }
    }
    for (const { definition } of indexes) await run(definition);
    // What autovacuum would have done, while such a table grew.
    if (isPostgres) await run("vacuum analyze");
  } finally {
    await store.close();
  }
}
