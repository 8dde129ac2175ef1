import {
  type DialectAdapter,
  type Kysely,
  PostgresAdapter,
  PostgresDialect,
  type PostgresPool,
  type PostgresPoolClient,
  sql,
} from "kysely";
import type { Pool, QueryConfig } from "pg";

import type { Database } from "./driver";
import { IDLE_LIMIT, PostgresLeaderLock } from "./leader-lock";

// Nothing here outlasts a transaction: no setting, lock or prepared statement. So a pooler may be in either mode.

const CONNECT_TIMEOUT_MS = 5_000;
const QUERY_TIMEOUT_MS = 30_000;
const PATIENT_TIMEOUT_MS = 6 * 3_600_000;

/** The one that Kysely takes, so that an earlier release which migrates is waited for too. */
const MIGRATION_LOCK = 3853314791062309107n;

/** Kysely would hold the migration's lock for a session, and a pooler would send the unlock to another. */
class PoolableAdapter extends PostgresAdapter {
  /** The migrator's own `begin` follows and changes nothing. Its `commit` or `rollback` frees the lock. */
  override async acquireMigrationLock(db: Kysely<unknown>): Promise<void> {
    await sql`begin`.execute(db);
    await sql`select pg_advisory_xact_lock(${sql.lit(MIGRATION_LOCK)})`.execute(db);
  }

  override async releaseMigrationLock(): Promise<void> {}
}

class PoolableDialect extends PostgresDialect {
  override createAdapter(): DialectAdapter {
    return new PoolableAdapter();
  }
}

/**
 * Gives each transaction its idle limit, and closes a connection on which a query failed. After a time-out, its rollback
 * may never have been sent, and whatever used the connection next would be acknowledged from inside a transaction that
 * nobody commits.
 */
function guarded(pool: Pool, timeoutMs: () => number | undefined): PostgresPool {
  return {
    end: () => pool.end(),
    async connect() {
      const client = await pool.connect();
      let isBroken = false;
      const query = (statement: string, values: unknown[]): Promise<unknown> => {
        const text = /^(begin|start transaction)\b/.test(statement) ? `${statement}; ${IDLE_LIMIT}` : statement;
        return client.query({ text, values, query_timeout: timeoutMs() } as QueryConfig).catch((error: unknown) => {
          isBroken = true;
          throw error;
        });
      };
      // The other form of `query` is for cursors, which the store does not use.
      return { query: query as PostgresPoolClient["query"], release: () => client.release(isBroken) };
    },
  };
}

export async function openPostgres(connectionString: string): Promise<Database> {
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
  };
  const pool = new pg.Pool(options);
  // A broken connection fails its query, which is retried. Unheard, the same event would end the process.
  pool.on("error", () => undefined).on("connect", (client) => client.on("error", () => undefined));
  let patientJobs = 0;
  return {
    dialect: new PoolableDialect({ pool: guarded(pool, () => (patientJobs > 0 ? PATIENT_TIMEOUT_MS : undefined)) }),
    leaderLock: new PostgresLeaderLock(() => new pg.Client(options)),
    patiently(work) {
      patientJobs++;
      return work().finally(() => patientJobs--);
    },
  };
}
