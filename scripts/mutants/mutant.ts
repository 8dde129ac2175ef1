/** One small, wrong change to a check that guards money, and the test that must notice it. */
export interface Mutant {
  /** What the changed code would do. Arguments of `npm run mutants` choose by it. */
  name: string;
  file: string;
  /**
   * Code that occurs once in the file, however it is laid out. What is between « and » is replaced, or all of it if
   * there are none. In Solidity, that must be an expression, or a statement with its semicolon.
   */
  find: string;
  replacement: string;
  testFile: string;
  /** Part of a test's title. */
  test: string;
}

type Row = [name: string, find: string, replacement: string, testFile: string, test: string];

/** A file's mutants. A test file is named from `test/`, without `.test.ts`. */
export function mutantsOf(file: string, rows: Row[]): Mutant[] {
  return rows.map(([name, find, replacement, testFile, test]) => ({
    name,
    file,
    find,
    replacement,
    testFile: `test/${testFile}.test.ts`,
    test,
  }));
}

export function isSolidity({ file }: Mutant): boolean {
  return file.endsWith(".sol");
}

function patternOf(code: string): string {
  return code
    .trim()
    .replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")
    .replace(/\s+/g, "\\s*");
}

/** Where the code to replace starts and ends. */
export function locate({ name, file, find }: Mutant, source: string): [start: number, end: number] {
  const [before = "", target = "", after = ""] = find.includes("«") ? find.split(/[«»]/) : ["", find, ""];
  const pattern = new RegExp(`${patternOf(before)}\\s*(${patternOf(target)})\\s*${patternOf(after)}`, "dg");
  const places = [...source.matchAll(pattern)].map(({ indices }) => indices?.[1]);
  const [place] = places;
  if (place && places.length === 1) return place;
  throw new Error(`"${name}" no longer applies: its code is in ${file} ${places.length} times. Aim it anew`);
}

export function apply(mutant: Mutant, source: string): string {
  const [start, end] = locate(mutant, source);
  return source.slice(0, start) + mutant.replacement + source.slice(end);
}
