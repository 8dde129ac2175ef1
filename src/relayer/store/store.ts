import { CamelCasePlugin, Kysely } from "kysely";

import { SerialQueue } from "../../amounts/serial-queue";
import { ConfigError } from "../../files/read-text";
import { Alerts } from "./alerts";
import { Cursors } from "./cursors";
import { isPostgresUrl, openDatabase } from "./database";
import type { Database } from "./driver";
import { Flows } from "./flows";
import { Intents } from "./intents";
import type { LeaderLock } from "./leader-lock";
import { migrate } from "./migrations";
import { OperationQueries } from "./operation-queries";
import { Operations } from "./operations";
import { Outcomes } from "./outcomes";
import { Payouts } from "./payouts";
import type { Db, Tables } from "./schema";
import { Settings } from "./settings";
import { Snapshots } from "./snapshots";
import { Stalls } from "./stalls";
import { Submissions } from "./submissions";

/** The tables, on the database or in a transaction. */
export class Records {
  readonly alerts: Alerts;
  readonly cursors: Cursors;
  readonly flows: Flows;
  readonly intents: Intents;
  readonly operations: Operations;
  readonly outcomes: Outcomes;
  readonly payouts: Payouts;
  readonly queries: OperationQueries;
  readonly snapshots: Snapshots;
  readonly stalls: Stalls;
  readonly settings: Settings;
  readonly submissions: Submissions;

  constructor(readonly db: Db) {
    this.alerts = new Alerts(db);
    this.cursors = new Cursors(db);
    this.flows = new Flows(db);
    this.intents = new Intents(db);
    this.outcomes = new Outcomes(db);
    this.queries = new OperationQueries(db);
    this.operations = new Operations(db, this.queries, this.outcomes);
    this.snapshots = new Snapshots(db);
    this.stalls = new Stalls(db);
    this.settings = new Settings(db);
    this.payouts = new Payouts(db, this.queries, this.outcomes, this.settings);
    this.submissions = new Submissions(db);
  }
}

export class Store extends Records {
  private readonly writes = new SerialQueue();
  readonly leaderLock: LeaderLock;
  readonly patiently: Database["patiently"];

  private constructor(db: Db, database: Database) {
    super(db);
    this.leaderLock = database.leaderLock;
    this.patiently = database.patiently;
  }

  /** Opens a PostgreSQL URL or an SQLite file, and brings its format up to date. */
  static async open(location: string): Promise<Store> {
    let db: Db | undefined;
    try {
      const database = await openDatabase(location);
      db = new Kysely<Tables>({ dialect: database.dialect, plugins: [new CamelCasePlugin()] });
      const plain = db.withoutPlugins();
      await database.patiently(() => migrate(plain));
      return new Store(db, database);
    } catch (error) {
      await db?.destroy();
      const { message, code } = error as NodeJS.ErrnoException;
      const name = isPostgresUrl(location) ? "the PostgreSQL database" : location;
      throw new ConfigError(`Cannot open ${name}: ${message || code}`);
    }
  }

  /**
   * Runs a transaction. They run one at a time, because an operation's progress is computed from rows that different
   * loops write. `work` must use only the records that it is given, and must not wait on a chain.
   */
  write<Result>(work: (records: Records) => Promise<Result>): Promise<Result> {
    return this.writes.run(() => this.db.transaction().execute((db) => work(new Records(db))));
  }

  /** Forgets all that the chains can tell again, halts included. Intents stay, and are matched anew. */
  async forgetIndex(): Promise<void> {
    await this.write(async ({ db }) => {
      for (const table of [
        "operations",
        "outcomes",
        "settings",
        "cursors",
        "submissions",
        "stalls",
        "alerts",
        "snapshots",
      ] as const) {
        await this.patiently(() => db.deleteFrom(table).execute());
      }
    });
  }

  async close(): Promise<void> {
    await this.writes.idle();
    await this.leaderLock.release();
    await this.db.destroy();
  }
}
