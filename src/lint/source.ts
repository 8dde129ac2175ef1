import { readTextFile } from "../files/read-text";
import { shortPath } from "../files/short-path";

export interface Comment {
  /** Without its delimiters. */
  readonly text: string;
  readonly line: number;
  readonly endLine: number;
}

/** Why a file could not be checked. */
export class SourceError extends Error {
  constructor(
    message: string,
    readonly line = 1,
  ) {
    super(message);
  }
}

/** What a parser can take without hanging or running out of stack. */
interface NestingLimits {
  brackets: number;
  /** Between two of `; , { }`. Each operator or bracket there may add a level to the tree. */
  operators: number;
}

/** Comments, strings and escapes, which are passed over; then brackets, separators and operators. */
const TOKENS =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|(["'])(?:(?!\1)[^\\\n]|\\.)*\1?|`(?:[^\\`]|\\[^])*`?|\\.|(?<mark>[-+*/%&|^!~?<>=.;,(){}[\]])/g;
const OPENERS: Record<string, string> = { ")": "(", "]": "[", "}": "{" };

function checkNesting(text: string, limits: NestingLimits): void {
  const open: string[] = [];
  let operators = 0;
  for (const { groups: { mark } = {}, index } of text.matchAll(TOKENS)) {
    if (mark === undefined) continue;
    const opener = OPENERS[mark];
    // A bracket that a regular expression leaves open ends with the one around it.
    if (opener !== undefined && open.includes(opener)) open.length = open.lastIndexOf(opener);
    if ("([{".includes(mark)) open.push(mark);
    operators = ";,{}".includes(mark) ? 0 : operators + 1;

    const problem =
      (open.length > limits.brackets && `its brackets nest deeper than the limit of ${limits.brackets} levels`) ||
      (operators > limits.operators && `a statement has more than the limit of ${limits.operators} operators`);
    if (problem) throw new SourceError(problem, text.slice(0, index).split("\n").length);
  }
}

/** The text of a source file, without a byte-order mark and with `\n` line ends. */
export function readSource(path: string, limits: NestingLimits): string {
  let text: string;
  try {
    // A legacy code page differs from UTF-8 only in comments and strings, where a replaced character changes no finding.
    text = readTextFile(shortPath(path), { replacesBadBytes: true });
  } catch (error) {
    throw new SourceError((error as Error).message);
  }
  checkNesting(text, limits);
  return text;
}
