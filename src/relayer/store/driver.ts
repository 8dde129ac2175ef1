import type { Dialect } from "kysely";

import type { LeaderLock } from "./leader-lock";

/** What differs between SQLite and PostgreSQL. */
export interface Database {
  dialect: Dialect;
  leaderLock: LeaderLock;
  /** Lifts the time limit on statements, for work that goes through whole tables. */
  patiently: <Result>(work: () => Promise<Result>) => Promise<Result>;
}
