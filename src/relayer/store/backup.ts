import {
  chmodSync,
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  renameSync,
  rmSync,
} from "node:fs";
import { copyFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

import { Kysely, sql } from "kysely";

import { messageOf } from "../../amounts/errors";
import { ConfigError } from "../../files/read-text";
import { isPostgresUrl, openDatabase } from "./database";
import { formatOf, migrate } from "./migrations";
import { chunksOf } from "./schema";

// A backup is one SQLite file, whichever database it came from, in that database's own format.

type Row = Record<string, unknown>;
type AnyDb = Kysely<Record<string, Row>>;

/** Triggers fill these from the other tables. */
const DERIVED_TABLES = ["history_runs"];
const PAGE_ROWS = 5_000;

/** What a backup holds. */
export interface Contents {
  operations: number;
  intents: number;
}

/** Opens a database without migrating it, since an older release may be running on it. */
async function using<Result>(location: string, work: (db: AnyDb) => Promise<Result>): Promise<Result> {
  const { dialect, leaderLock, patiently } = await openDatabase(location);
  const db = new Kysely<Record<string, Row>>({ dialect });
  try {
    return await patiently(() => work(db));
  } finally {
    await leaderLock.release();
    await db.destroy();
  }
}

/** Gives `work` a path in a folder of its own, which goes with whatever SQLite has left in it. */
async function withDraft<Result>(beside: string, work: (draft: string) => Promise<Result>): Promise<Result> {
  mkdirSync(dirname(beside), { recursive: true });
  const folder = mkdtempSync(`${beside}.partial-`);
  return work(join(folder, "draft.sqlite")).finally(() => rmSync(folder, { recursive: true, force: true }));
}

function flush(path: string): void {
  const descriptor = openSync(path, "r");
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

async function tablesOf(sqlite: AnyDb): Promise<string[]> {
  return (await sqlite.introspection.getTables())
    .map(({ name }) => name)
    .filter((name) => !DERIVED_TABLES.includes(name));
}

async function insert(db: AnyDb, table: string, rows: Row[]): Promise<void> {
  for (const chunk of chunksOf(rows)) await db.insertInto(table).values(chunk).execute();
}

/** Reads every page of an SQLite file, and counts what matters in it. */
async function verify(sqlite: AnyDb): Promise<Contents> {
  await formatOf(sqlite);
  const verdict = (await sql<Row>`select * from pragma_quick_check(1)`.execute(sqlite)).rows[0]?.quick_check;
  if (verdict !== "ok") throw new Error("it is damaged");
  const count = async (table: string): Promise<number> =>
    (await sql<{ n: number }>`select count(*) as n from ${sql.table(table)}`.execute(sqlite)).rows[0]?.n ?? 0;
  return { operations: await count("operations"), intents: await count("intents") };
}

/** Copies all tables as they were at one moment, while replicas go on writing. */
function copyFromPostgres(postgres: AnyDb, sqlite: AnyDb): Promise<void> {
  const reading = postgres.transaction().setIsolationLevel("repeatable read").setAccessMode("read only");
  return reading.execute(async (snapshot) => {
    await migrate(sqlite, await formatOf(snapshot));
    const tables = await tablesOf(sqlite);
    await sqlite.transaction().execute(async (copy) => {
      for (const table of tables) {
        await sql`declare page no scroll cursor for select * from ${sql.table(table)}`.execute(snapshot);
        const fetch = sql<Row>`fetch ${sql.lit(PAGE_ROWS)} from page`;
        for (let rows; (rows = (await fetch.execute(snapshot)).rows).length > 0;) await insert(copy, table, rows);
        await sql`close page`.execute(snapshot);
      }
    });
  });
}

/** All or nothing. The tables may exist, but must be empty. */
async function copyToPostgres(sqlite: AnyDb, postgres: AnyDb): Promise<void> {
  await migrate(postgres);
  await migrate(sqlite);
  const tables = await tablesOf(sqlite);
  await postgres.transaction().execute(async (copy) => {
    await sql`lock table ${sql.join(tables.map((table) => sql.table(table)))} in exclusive mode`.execute(copy);
    for (const table of tables) {
      if (await copy.selectFrom(table).selectAll().limit(1).executeTakeFirst()) {
        throw new Error("the database is not empty: stop every replica, and name a new database");
      }
    }
    for (const table of tables) {
      const numbered = sqlite.selectFrom(table).selectAll().select("rowid as position").orderBy("rowid");
      const pageAfter = (row?: Row): Promise<Row[]> =>
        numbered
          .where("rowid", ">", row?.position ?? 0)
          .limit(PAGE_ROWS)
          .execute();
      for (let rows = await pageAfter(); rows.length > 0; rows = await pageAfter(rows.at(-1))) {
        await insert(
          copy,
          table,
          rows.map(({ position: _position, ...row }) => row),
        );
      }
    }
  });
  await sql`analyze`.execute(postgres);
}

/** How an SQLite file gets its content: it is created whole, or filled once it is open. */
interface Source {
  create?: (path: string) => Promise<unknown>;
  fill?: (sqlite: AnyDb) => Promise<unknown>;
}

/** Writes an SQLite file, which appears at `path` only once it is whole, checked and on the disk. */
function publish(path: string, { create, fill }: Source): Promise<Contents> {
  const checkFree = (): void => {
    // SQLite would apply a log that an earlier database left there to the new file.
    const taken = [path, `${path}-wal`].find((each) => existsSync(each));
    if (taken !== undefined) throw new Error(`${taken} exists, and nothing is overwritten`);
  };
  checkFree();
  return withDraft(path, async (draft) => {
    await create?.(draft);
    const contents = await using(draft, async (sqlite) => {
      // With no log beside it, the one file is the whole database.
      await sql`pragma journal_mode = delete`.execute(sqlite);
      await fill?.(sqlite);
      return verify(sqlite);
    });
    // An intent's id is all that it takes to bind it.
    chmodSync(draft, 0o600);
    flush(draft);
    checkFree();
    renameSync(draft, path);
    if (process.platform !== "win32") flush(dirname(path));
    return contents;
  });
}

/** Writes a consistent copy of a database, which may be in use, to a new file. */
export async function backUp(location: string, path: string): Promise<Contents> {
  try {
    return await using(location, (db) =>
      isPostgresUrl(location)
        ? publish(path, { fill: (sqlite) => copyFromPostgres(db, sqlite) })
        : publish(path, { create: (draft) => sql`vacuum into ${draft}`.execute(db) }),
    );
  } catch (error) {
    throw new ConfigError(`Cannot back up to ${path}: ${messageOf(error)}`);
  }
}

/** Fills a new database, of either kind, from a backup. The backup is only read. */
export async function restore(path: string, location: string): Promise<Contents> {
  try {
    if (!existsSync(path)) throw new Error("there is no such file");
    // Anything in the log would be left behind.
    if (existsSync(`${path}-wal`)) throw new Error("it is a database in use, not a backup: run goliath-bridge backup");
    const copy = (draft: string): Promise<void> => copyFile(path, draft).then(() => chmodSync(draft, 0o600));
    if (!isPostgresUrl(location)) return await publish(location, { create: copy });
    return await withDraft(join(tmpdir(), "goliath-bridge"), async (draft) => {
      await copy(draft);
      return using(draft, async (sqlite) => {
        const contents = await verify(sqlite);
        await using(location, (postgres) => copyToPostgres(sqlite, postgres));
        return contents;
      });
    });
  } catch (error) {
    throw new ConfigError(`Cannot restore ${path}: ${messageOf(error)}`);
  }
}
