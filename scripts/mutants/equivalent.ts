/** A mutant of Stryker's that no test can kill, since the code does the same with it. */
export interface EquivalentMutant {
  file: string;
  /** As `npm run mutants` prints it. */
  change: string;
  reason: string;
}

const EQUAL_OPERANDS = "The two differ only when a equals b, and then either is the answer";
const SKIPPED_ELEMENT = "The destructuring skips the first element, which is the only one";

export const EQUIVALENT_MUTANTS: readonly EquivalentMutant[] = [
  {
    file: "src/amounts/errors.ts",
    change: "/^(.{80}).+/s => /(.{80}).+/s",
    reason: "A text that matches anywhere matches at its start, and that match is the first",
  },
  { file: "src/amounts/format.ts", change: "units < 0n => units <= 0n", reason: "For the digits, -0n is 0n" },
  { file: "src/amounts/format.ts", change: '[] => ["Stryker was here"]', reason: SKIPPED_ELEMENT },
  { file: "src/amounts/min-max.ts", change: "a < b => a <= b", reason: EQUAL_OPERANDS },
  { file: "src/amounts/min-max.ts", change: "a > b => a >= b", reason: EQUAL_OPERANDS },
  { file: "src/amounts/parse.ts", change: '[] => ["Stryker was here"]', reason: SKIPPED_ELEMENT },
  {
    file: "src/amounts/parse.ts",
    change: "length <= 0 => length < 0",
    reason: "At 0 the next test sees all the digits, whose first is not zero, and refuses alike",
  },
];
