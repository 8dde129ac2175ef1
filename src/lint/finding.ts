export type Severity = "error" | "warning";

/** Every rule. What breaks money is an error, and so is a file that could not be checked. */
export const RULES = {
  "wei-constant": { severity: "error", summary: "An 18-decimal literal meets native value" },
  "wrapped-decimals": {
    severity: "error",
    summary: "A token with 18 decimals is minted one for one with native value",
  },
  "token-rate": { severity: "error", summary: "A token with 18 decimals is sold at a rate that counts wei" },
  "wrong-conversion": { severity: "error", summary: "A conversion between the two scales is missing, or made twice" },
  "token-factor": { severity: "error", summary: "The factor 10^10 is applied to a token amount" },
  "mixed-units": { severity: "error", summary: "An 18-decimal amount is compared with, or passed as, tinyxcn" },
  "tinyxcn-as-value": { severity: "error", summary: "Tinyxcn is used as a transaction's value" },
  "dust-value": {
    severity: "error",
    summary: "A transaction's value, or a balance that a test expects, is under one tinyxcn",
  },
  "parse-error": { severity: "error", summary: "A file could not be read or parsed" },
  "given-rate": {
    severity: "warning",
    summary: "A token is sold at a rate that is set from outside, and may count wei",
  },
  "oracle-price": { severity: "warning", summary: "A price from an oracle has 18 decimals, and meets native value" },
  "signed-gas-price": { severity: "warning", summary: "A gas price that the caller gives meets native value" },
  "new-account": { severity: "warning", summary: "transfer or send pays an address that may have no account yet" },
  "event-unit": { severity: "warning", summary: "An event carries tinyxcn under a name with no unit" },
  "comment-decimals": { severity: "warning", summary: "A comment gives native value 18 decimals" },
  "import-not-found": { severity: "warning", summary: "An import was not found, so what it declares is not checked" },
  "unknown-rule": { severity: "warning", summary: "A silencing comment names no existing rule" },
} as const satisfies Record<string, { severity: Severity; summary: string }>;

export type Rule = keyof typeof RULES;

/** One element of the array that `xcn:lint --json` prints. */
export interface Finding {
  /** Relative to the project's root, with forward slashes. */
  readonly file: string;
  readonly line: number;
  readonly rule: Rule;
  readonly severity: Severity;
  /** The reason, then the replacement. */
  readonly message: string;
  /** The other places where the mistake shows, if there are any. */
  readonly reaches?: readonly Pick<Finding, "file" | "line">[];
}

/** A line of a file, whose path is absolute. */
export interface Place {
  readonly path: string;
  readonly line: number;
}

/** A replacement within one line. `start` and `end` count in `source`, the file's text as it was checked. */
export interface Edit {
  readonly path: string;
  readonly source: string;
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** What has to be changed, where one change mends several problems. */
export interface Cause extends Place {
  /** The same for all of them. */
  readonly id: unknown;
  /** For a finding at this place. Without one, the finding is at the first problem's. */
  readonly message?: string;
  fixFor?(problems: readonly Problem[]): Edit | undefined;
}

/** Something wrong at one place, before it is silenced, grouped and ordered. */
export interface Problem extends Place {
  readonly rule: Rule;
  readonly message: string;
  readonly cause?: Cause;
  /** Where it does its harm, if that is elsewhere. */
  readonly alsoAt?: readonly Place[];
  readonly fix?: Edit;
}

const MAX_EXCERPT_LENGTH = 60;

/** Source text as a message quotes it: on one line, and short. */
export function excerpt(code: string): string {
  const characters = [...code.replace(/\s+/g, " ").trim()];
  return `\`${characters.slice(0, MAX_EXCERPT_LENGTH).join("")}${characters.length > MAX_EXCERPT_LENGTH ? "..." : ""}\``;
}
