// People put quotes around a number, leave them off an amount, and write a choice in capitals.
import type { z } from "zod";

import { AMOUNT_IN_QUOTES } from "./amount-fields";

type Issue = z.core.$ZodIssue;
type Container = Record<PropertyKey, unknown>;

/** The one value that `written` can have meant, where the schema has refused it. */
function meaningOf(written: unknown, issue: Issue): unknown {
  if (typeof written === "number") return issue.message === AMOUNT_IN_QUOTES ? String(written) : undefined;
  if (typeof written !== "string") return undefined;
  const text = written.trim().toLowerCase();
  const spelledSo = (choices: readonly unknown[]): unknown =>
    choices.find((each) => String(each).toLowerCase() === text);
  if (issue.code === "invalid_value") return spelledSo(issue.values);
  if (issue.code !== "invalid_type") return undefined;
  if (issue.expected === "boolean") return spelledSo([true, false]);
  // Only a number's own spelling, so that neither "1.000" nor more digits than a number holds is taken for another.
  return issue.expected === "number" ? spelledSo([Number(text)].filter(Number.isFinite)) : undefined;
}

function mendIssue(root: unknown, issue: Issue, prefix: PropertyKey[]): void {
  const path = [...prefix, ...issue.path];
  if (issue.code === "invalid_union") for (const inner of issue.errors.flat()) mendIssue(root, inner, path);
  const key = path.pop();
  const parent = path.reduce((value, step) => (value as Container | undefined)?.[step], root) as Container | undefined;
  if (key === undefined || parent == null) return;
  const meaning = meaningOf(parent[key], issue);
  if (meaning !== undefined) parent[key] = meaning;
}

/** Replaces, in place, each value that the schema refuses and that can mean only one thing. */
export function mend<Value>(schema: z.ZodType, value: Value): Value {
  for (const issue of schema.safeParse(value).error?.issues ?? []) mendIssue(value, issue, []);
  return value;
}
