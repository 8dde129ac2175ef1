import { mkdirSync } from "node:fs";
import { dirname } from "node:path";

import {
  type Dialect,
  PostgresDialect,
  type PostgresPool,
  type PostgresPoolClient,
  type SqliteDatabase,
  SqliteDialect,
  type SqliteStatement,
} from "kysely";
import type { Pool } from "pg";

import { type LeaderLock, PostgresLeaderLock, SqliteLeaderLock } from "./leader-lock";

const CONNECT_TIMEOUT_MS = 5_000;
const QUERY_TIMEOUT_MS = 30_000;
const MAX_REUSED_STATEMENTS = 500;
const MAX_REUSED_SQL_LENGTH = 1_000;

export interface Database {
  dialect: Dialect;
  leaderLock: LeaderLock;
}

export function isPostgresUrl(location: string): boolean {
  return /^postgres(ql)?:\/\//.test(location);
}

/** Every poll runs the same few queries, and preparing one costs more than running it. */
function reusingStatements(database: SqliteDatabase): SqliteDatabase {
  const statements = new Map<string, SqliteStatement>();
  return {
    close: () => (statements.clear(), database.close()),
    prepare(sql) {
      // Lists of keys and rows come in every length.
      if (sql.length > MAX_REUSED_SQL_LENGTH) return database.prepare(sql);
      if (statements.size >= MAX_REUSED_STATEMENTS) statements.clear();
      const statement = statements.get(sql) ?? database.prepare(sql);
      statements.set(sql, statement);
      return statement;
    },
  };
}

async function openSqlite(path: string): Promise<Database> {
  const { default: Sqlite } = await import("libsql");
  mkdirSync(dirname(path), { recursive: true });
  const database = new Sqlite(path);
  // An intent that the API has acknowledged exists nowhere else, so every commit waits for the disk.
  database.exec("pragma busy_timeout = 5000; pragma journal_mode = wal; pragma synchronous = full");
  return {
    dialect: new SqliteDialect({ database: reusingStatements(database) }),
    leaderLock: new SqliteLeaderLock(new Sqlite(`${path}-lock`, { timeout: 0 })),
  };
}

/**
 * Closes a connection on which a query failed. After a time-out, its rollback may never have been sent, and whatever
 * used the connection next would be acknowledged from inside a transaction that nobody commits.
 */
function droppingBrokenClients(pool: Pool): PostgresPool {
  return {
    end: () => pool.end(),
    async connect() {
      const client = await pool.connect();
      let isBroken = false;
      const query = (text: string, values: unknown[]): Promise<unknown> =>
        client.query(text, values).catch((error: unknown) => {
          isBroken = true;
          throw error;
        });
      // The other form of `query` is for cursors, which the store does not use.
      return { query: query as PostgresPoolClient["query"], release: () => client.release(isBroken) };
    },
  };
}

async function openPostgres(connectionString: string): Promise<Database> {
  const { default: pg } = await import("pg");
  // Every bigint column is a count, a block number or a time. Amounts are text.
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const options = {
    connectionString,
    types,
    keepAlive: true,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: QUERY_TIMEOUT_MS,
    // A replica that vanishes in the middle of a transaction would keep its rows locked against the next leader.
    idle_in_transaction_session_timeout: QUERY_TIMEOUT_MS,
  };
  const pool = new pg.Pool(options);
  // A broken connection fails its query, which is retried. Unheard, the same event would end the process.
  pool.on("error", () => undefined).on("connect", (client) => client.on("error", () => undefined));
  return {
    dialect: new PostgresDialect({ pool: droppingBrokenClients(pool) }),
    leaderLock: new PostgresLeaderLock(() => new pg.Client(options)),
  };
}

/** `location` is a PostgreSQL URL or the path of an SQLite file. */
export function openDatabase(location: string): Promise<Database> {
  return isPostgresUrl(location) ? openPostgres(location) : openSqlite(location);
}
