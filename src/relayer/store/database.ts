import { mkdirSync } from "node:fs";
import { dirname } from "node:path";

import { type DialectAdapter, SqliteAdapter, type SqliteDatabase, SqliteDialect, type SqliteStatement } from "kysely";

import type { Database } from "./driver";
import { SqliteLeaderLock } from "./leader-lock";
import { openPostgres } from "./postgres";

const MAX_REUSED_STATEMENTS = 500;
const MAX_REUSED_SQL_LENGTH = 1_000;

export function isPostgresUrl(location: string): boolean {
  return /^postgres(ql)?:\/\//.test(location);
}

/** Every poll runs the same few queries, and preparing one costs more than running it. */
function reusingStatements(database: SqliteDatabase & { inTransaction: boolean }): SqliteDatabase {
  const statements = new Map<string, SqliteStatement>();
  return {
    close() {
      try {
        // The library leaves the log beside the file while a statement lives, and a copy of the file alone would lack it.
        database.prepare("pragma wal_checkpoint(passive)").all([]);
      } catch (error) {
        // With no room to move it into the file, the log stays whole, and the next start reads it.
        if ((error as { code?: string }).code !== "SQLITE_FULL") throw error;
      } finally {
        statements.clear();
        database.close();
      }
    },
    prepare(sql) {
      // On a full disk SQLite rolls back by itself. A second rollback would fail, and its error would hide the cause.
      if (sql === "rollback" && !database.inTransaction) return database.prepare("select 1");
      // Lists of keys and rows come in every length.
      if (sql.length > MAX_REUSED_SQL_LENGTH) return database.prepare(sql);
      if (statements.size >= MAX_REUSED_STATEMENTS) statements.clear();
      const statement = statements.get(sql) ?? database.prepare(sql);
      statements.set(sql, statement);
      return statement;
    },
  };
}

/** SQLite can undo a change of format, though Kysely assumes not. A migration that is killed half way must be undone. */
class TransactionalAdapter extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

class TransactionalDialect extends SqliteDialect {
  override createAdapter(): DialectAdapter {
    return new TransactionalAdapter();
  }
}

async function openSqlite(path: string): Promise<Database> {
  const { default: Sqlite } = await import("libsql");
  mkdirSync(dirname(path), { recursive: true });
  const database = new Sqlite(path);
  // An intent that the API has acknowledged exists nowhere else, so every commit waits for the disk.
  database.exec("pragma busy_timeout = 5000; pragma journal_mode = wal; pragma synchronous = full");
  return {
    dialect: new TransactionalDialect({ database: reusingStatements(database) }),
    leaderLock: new SqliteLeaderLock(new Sqlite(`${path}-lock`, { timeout: 0 })),
    patiently: (work) => work(),
  };
}

/** `location` is a PostgreSQL URL or the path of an SQLite file. */
export function openDatabase(location: string): Promise<Database> {
  return isPostgresUrl(location) ? openPostgres(location) : openSqlite(location);
}
