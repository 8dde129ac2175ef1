/** What a checker made of one subject: the real one, or one with a planted bug. */
export interface Verdict {
  /** "unknown" is a checker that gave up or did not finish. It counts as neither of the others. */
  outcome: "holds" | "refuted" | "unknown";
  detail: string;
}

export interface Check {
  title: string;
  expected: "holds" | "refuted";
  run(): Verdict;
}
