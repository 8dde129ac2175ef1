import { type Kysely, type Migration, Migrator, sql } from "kysely";

import * as initial from "./0001-initial";
import * as failedBatches from "./0002-failed-batches";
import * as forwarding from "./0003-forwarding";
import * as spendingAndStalls from "./0004-spending-and-stalls";
import * as historyRuns from "./0005-history-runs";
import * as explainedPayouts from "./0006-explained-payouts";
import * as explorer from "./0007-explorer";

/** A released migration is never edited: a change of format is a new entry. */
const MIGRATIONS: Record<string, Migration> = {
  "0001-initial": initial,
  "0002-failed-batches": failedBatches,
  "0003-forwarding": forwarding,
  "0004-spending-and-stalls": spendingAndStalls,
  "0005-history-runs": historyRuns,
  "0006-explained-payouts": explainedPayouts,
  "0007-explorer": explorer,
};

const LATER_RELEASE = "a later release wrote it";

/** Brings a database up to the latest format, or to the one that is named. */
export async function migrate<Tables>(db: Kysely<Tables>, format?: string): Promise<void> {
  const migrator = new Migrator({ db, provider: { getMigrations: () => Promise.resolve(MIGRATIONS) } });
  const { error } = await (format === undefined ? migrator.migrateToLatest() : migrator.migrateTo(format));
  if (!(error instanceof Error)) return;
  // Kysely calls a migration that it does not know "corrupted".
  throw /previously executed migration/.test(error.message) ? new Error(LATER_RELEASE) : error;
}

/** The name of a database's last migration. */
export async function formatOf<Tables>(db: Kysely<Tables>): Promise<string> {
  const last = sql<{ name: string }>`select name from kysely_migration order by name desc limit 1`;
  const { rows } = await last.execute(db).catch((error: Error) => {
    if (error.message.includes("kysely_migration")) return { rows: [] };
    throw error;
  });
  const format = rows[0]?.name;
  if (format === undefined) throw new Error("it is no relayer's or attester's database");
  if (!Object.hasOwn(MIGRATIONS, format)) throw new Error(LATER_RELEASE);
  return format;
}
