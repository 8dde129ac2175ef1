import { type Kysely, PostgresAdapter, sql } from "kysely";

// An address's history is made of runs: its operations on one side, in one direction, with one status. Each run is a
// range of an index, newest last, and a row of `history_runs` has its size. Triggers keep that true, whoever writes.

const RUN = "address, side, origin, end_chain, status";
const SOURCES = "sender, recipient, origin, destination, final_chain, forward_of, status";

/** The runs to which some operations belong, each with what it adds to them. */
function sharesOf(operations: string, share: number): string {
  const rest = `origin, coalesce(final_chain, destination) as end_chain, status, ${share} as share from ${operations}`;
  return `select sender as address, 'sender' as side, ${rest}
    union all select recipient, 'recipient', ${rest} where recipient <> sender and forward_of is null`;
}

/** In order, so that two writers lock the rows alike. */
function add(...shares: string[]): string {
  return `insert into history_runs select ${RUN}, sum(share) from (${shares.join(" union all ")}) as shares
    where true group by ${RUN} having sum(share) <> 0 order by ${RUN}
    on conflict (${RUN}) do update set size = history_runs.size + excluded.size`;
}

function dropEmpty(operations: string): string {
  return `delete from history_runs
    where size = 0 and address in (select sender from ${operations} union all select recipient from ${operations})`;
}

/** What each kind of write does to the runs, given names for the rows before and after it. */
function upkeep(before: string, after: string): Record<"insert" | "update" | "delete", string> {
  return {
    insert: `${add(sharesOf(after, 1))};`,
    update: `${add(sharesOf(after, 1), sharesOf(before, -1))}; ${dropEmpty(before)};`,
    delete: `${add(sharesOf(before, -1))}; ${dropEmpty(before)};`,
  };
}

/** Once for each statement, since a row that one transaction changes many times gets slower with each. */
function postgresStatements(): string[] {
  const tables = { insert: "new table as added", delete: "old table as removed" };
  const references: Record<string, string> = { ...tables, update: `${tables.delete} ${tables.insert}` };
  return [
    ...Object.entries(upkeep("removed", "added")).flatMap(([event, body]) => [
      `create function history_runs_${event}() returns trigger language plpgsql as $$ begin ${body} return null; end $$`,
      `create trigger history_runs_${event} after ${event} on operations referencing ${references[event]}
        for each statement execute function history_runs_${event}()`,
    ]),
    // By default a fifth of the table must be dead first, and until then the indexes of open work keep what is finished.
    "alter table operations set (autovacuum_vacuum_scale_factor = 0.002, autovacuum_vacuum_threshold = 5000)",
  ];
}

function sqliteStatements(): string[] {
  const row = (name: string): string => `(select ${SOURCES.replace(/\w+/g, `${name}.$& as $&`)})`;
  return Object.entries(upkeep(row("old"), row("new"))).map(([event, body]) => {
    const columns = event === "update" ? `of ${SOURCES}` : "";
    return `create trigger history_runs_${event} after ${event} ${columns} on operations begin ${body} end`;
  });
}

export async function up(db: Kysely<unknown>): Promise<void> {
  const isPostgres = db.getExecutor().adapter instanceof PostgresAdapter;
  // The columns after `log_index` let a page be found in the index alone.
  const order = "origin, (coalesce(final_chain, destination)), status, block_time, block_number, log_index";
  const covered = "key, final_chain, destination";
  for (const statement of [
    "drop index operations_by_sender",
    "drop index operations_by_recipient",
    `create index operations_by_sender on operations (sender, ${order}, ${covered})`,
    `create index operations_by_recipient on operations (recipient, ${order}, ${covered})
      where recipient <> sender and forward_of is null`,
    `create table history_runs (
      address text not null, side text not null, origin text not null, end_chain text not null, status text not null,
      size bigint not null, primary key (${RUN})) ${isPostgres ? "" : "without rowid"}`,
    add(sharesOf("operations", 1)),
    ...(isPostgres ? postgresStatements() : sqliteStatements()),
  ]) {
    await sql.raw(statement).execute(db);
  }
}
