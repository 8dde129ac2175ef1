import { excerpt, type Problem, RULES } from "./finding";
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

/** The silencing comments of the checked files. */
export class Silences {
  private readonly byPath = new Map<string, Silence[]>();

  /** Takes a file's comments, and returns a problem for each that misspells a rule. */
  add(path: string, comments: readonly Comment[]): Problem[] {
    const silences = comments.flatMap(silenceOf);
    this.byPath.set(path, silences);
    return silences.flatMap(({ rules, comment }): Problem[] => {
      const name = rules.find((rule) => !Object.hasOwn(RULES, rule));
      if (name === undefined) return [];
      const known = Object.keys(RULES).join(", ");
      const message = `${excerpt(name)} is not a rule. Name one of ${known}, or none for all. Put a reason after " -- ".`;
      return [{ path, line: comment.line, rule: "unknown-rule", message }];
    });
  }

  /** A problem is silenced on its own line, on its cause's, or where it does its harm. */
  covers(problem: Problem): boolean {
    return [problem, ...(problem.cause ? [problem.cause] : []), ...(problem.alsoAt ?? [])].some(({ path, line }) =>
      this.byPath
        .get(path)
        ?.some(
          (silence) => silence.line === line && (silence.rules.length === 0 || silence.rules.includes(problem.rule)),
        ),
    );
  }
}
