export type Severity = "error" | "warning";

/** Every rule. What breaks money is an error, and so is a file that could not be checked. */
export const SEVERITIES = {
  "wei-constant": "error",
  "wrong-conversion": "error",
  "token-factor": "error",
  "mixed-units": "error",
  "tinyxcn-as-value": "error",
  "parse-error": "error",
  "event-unit": "warning",
  "comment-decimals": "warning",
  "unknown-rule": "warning",
} as const satisfies Record<string, Severity>;

export type Rule = keyof typeof SEVERITIES;

/** One element of the array that `xcn:lint --json` prints. */
export interface Finding {
  /** Relative to the project's root, with forward slashes. */
  readonly file: string;
  readonly line: number;
  readonly rule: Rule;
  readonly severity: Severity;
  /** The reason, then the replacement. */
  readonly message: string;
}

/** A finding before it is filtered and ordered. Its path is absolute. */
export interface Problem {
  readonly path: string;
  readonly line: number;
  readonly rule: Rule;
  readonly message: string;
}

const MAX_EXCERPT_LENGTH = 60;

/** Source text as a message quotes it: on one line, and short. */
export function excerpt(code: string): string {
  const characters = [...code.replace(/\s+/g, " ").trim()];
  return `\`${characters.slice(0, MAX_EXCERPT_LENGTH).join("")}${characters.length > MAX_EXCERPT_LENGTH ? "..." : ""}\``;
}
