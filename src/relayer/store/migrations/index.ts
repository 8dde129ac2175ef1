import { type Kysely, type Migration, Migrator } from "kysely";

import * as initial from "./0001-initial";
import * as failedBatches from "./0002-failed-batches";
import * as forwarding from "./0003-forwarding";
import * as spendingAndStalls from "./0004-spending-and-stalls";
import * as explainedPayouts from "./0006-explained-payouts";

/** A released migration is never edited: a change of format is a new entry. */
const MIGRATIONS: Record<string, Migration> = {
  "0001-initial": initial,
  "0002-failed-batches": failedBatches,
  "0003-forwarding": forwarding,
  "0004-spending-and-stalls": spendingAndStalls,
  "0006-explained-payouts": explainedPayouts,
};

export async function migrate(db: Kysely<unknown>): Promise<void> {
  const migrator = new Migrator({ db, provider: { getMigrations: () => Promise.resolve(MIGRATIONS) } });
  const { error } = await migrator.migrateToLatest();
  if (!(error instanceof Error)) return;
  // Kysely calls a migration that it does not know "corrupted".
  throw /previously executed migration/.test(error.message) ? new Error("a later release wrote it") : error;
}
