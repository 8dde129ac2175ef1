export interface TestRun {
  testFile: string;
  /** Part of the titles of the tests to run. */
  test: string;
  /** The number of the contracts' mutant to switch on. */
  contractMutant?: number;
}

/** A run ends at its first failure, which is its `own` if it is a test's: not a hook's, nor the file's as it loads. */
export interface Report {
  passed: number;
  failure?: { isOwn: boolean; message: string };
}

export interface Verdict {
  /** `broken`: the test fails without the mutant, never got to judge it, or only ran out of time. */
  outcome: "killed" | "survived" | "broken";
  words: string;
}

/** What a mutant that cannot run throws. A test that fails of it has noticed nothing. */
const LOAD_FAILURE = /is not defined|Cannot find module|Transform failed|Build failed|SyntaxError/;

/** A busy machine does that too, so a test must fail on what it sees, and not on what it waited for in vain. */
const TIME_OUT = /timed out|time-?out|gave up on/i;

export function verdictOn(withMutant: Report, without: Report): Verdict {
  if (without.failure || without.passed === 0) {
    return { outcome: "broken", words: `without the mutant: ${without.failure?.message ?? "no test has that title"}` };
  }
  if (withMutant.failure === undefined) return { outcome: "survived", words: "" };
  const { isOwn, message } = withMutant.failure;
  const hasNoticed = isOwn && !LOAD_FAILURE.test(message) && !TIME_OUT.test(message);
  return { outcome: hasNoticed ? "killed" : "broken", words: message };
}
