import { excerpt, type Problem, SEVERITIES } from "./finding";
import type { Comment } from "./source";

/** `xcn-lint-disable-line` or `xcn-lint-disable-next-line`, then any rules, then an optional `-- reason`. */
const DIRECTIVE = /^[\s/*]*xcn-lint-disable-(next-)?line(?![\w-])(.*?)(?:\s--|$)/s;

interface Silence {
  readonly line: number;
  /** Empty for every rule. */
  readonly rules: readonly string[];
  readonly comment: Comment;
}

function silenceOf(comment: Comment): Silence[] {
  const match = DIRECTIVE.exec(comment.text);
  if (match === null) return [];
  const [, next, list = ""] = match;
  const rules = list.split(/[\s,*]+/).filter((rule) => rule !== "");
  return [{ line: next === undefined ? comment.line : comment.endLine + 1, rules, comment }];
}

/** Drops the problems of one file that its comments silence, and adds one for each rule that they misspell. */
export function applySilences(path: string, comments: readonly Comment[], problems: readonly Problem[]): Problem[] {
  const silences = comments.flatMap(silenceOf);
  const isSilenced = ({ line, rule }: Problem): boolean =>
    silences.some((silence) => silence.line === line && (silence.rules.length === 0 || silence.rules.includes(rule)));

  const misspelt = silences.flatMap(({ rules, comment }): Problem[] => {
    const name = rules.find((rule) => !Object.hasOwn(SEVERITIES, rule));
    if (name === undefined) return [];
    const known = Object.keys(SEVERITIES).join(", ");
    const message = `${excerpt(name)} is not a rule. Name one of ${known}, or none for all. Put a reason after " -- ".`;
    return [{ path, line: comment.line, rule: "unknown-rule", message }];
  });
  return [...problems.filter((problem) => !isSilenced(problem)), ...misspelt];
}
