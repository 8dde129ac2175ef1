// The lint's precision and recall on real packages, against the model-labelled mistakes beside this file.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

import type { Finding, Rule } from "../../../src/lint/finding";
import { lint } from "../../../src/lint/lint";

export interface Mistake {
  package: string;
  kind: string;
  /** Every `file:line` at which a finding would be fair. The first is where to mend it. */
  places: string[];
  why: string;
  /** It counts for neither recall nor precision. */
  unsure?: boolean;
}

interface Labels {
  packages: string[];
  mistakes: Mistake[];
}

/** The rules that claim an amount is wrong. The others are advice, or are about the lint's own reach. */
const COUNTED: Rule[] = [
  "wei-constant",
  "wrapped-decimals",
  "token-rate",
  "given-rate",
  "wrong-conversion",
  "token-factor",
  "mixed-units",
  "tinyxcn-as-value",
  "dust-value",
  "oracle-price",
  "signed-gas-price",
];

/** Foundry's tests never run on Goliath, and were not labelled. */
const EXCLUDED = ["**/*.t.sol"];

function percent(part: number, whole: number): string {
  return `${part} of ${whole}${whole === 0 ? "" : ` (${((100 * part) / whole).toFixed(1)}%)`}`;
}

/** A finding is true if it is at one of a mistake's places. */
function isAt({ file, line }: Pick<Finding, "file" | "line">, places: string[]): boolean {
  return places.includes(`${file}:${line}`);
}

/** @param corpus Has each package unpacked as `SET/name@version`, with a `+` for the slash of a scope. */
export function measureAccuracy(corpus: string, set: string, isVerbose: boolean): void {
  const { packages, mistakes } = JSON.parse(readFileSync(join(__dirname, `${set}.json`), "utf8")) as Labels;
  const [found, wrong] = [new Set<Mistake>(), new Array<string>()];
  let [trueCount, fileCount] = [0, 0];
  for (const name of packages) {
    const root = join(corpus, set, name.replace("/", "+"));
    if (!existsSync(root)) throw new Error(`There is no ${root}. Unpack there what "npm pack ${name}" fetches.`);
    const result = lint({ root, sources: root, generated: [], exclude: EXCLUDED }, []);
    fileCount += result.fileCount;
    const own = mistakes.filter((mistake) => mistake.package === name);
    for (const finding of result.findings.filter(({ rule }) => COUNTED.includes(rule))) {
      const matches = own.filter(({ places }) => isAt(finding, places));
      for (const mistake of matches) found.add(mistake);
      if (matches.length === 0)
        wrong.push(`${name} ${finding.file}:${finding.line} ${finding.rule}: ${finding.message.slice(0, 150)}`);
      else if (matches.some(({ unsure }) => !unsure)) trueCount++;
    }
  }

  const sure = mistakes.filter(({ unsure }) => !unsure);
  const recallOf = (some: Mistake[]): string => percent(some.filter((each) => found.has(each)).length, some.length);
  console.log(`${set}: ${packages.length} packages, ${fileCount} files`);
  console.log(`  precision  ${percent(trueCount, trueCount + wrong.length)}`);
  console.log(`  recall     ${recallOf(sure)}`);
  for (const kind of new Set(sure.map((mistake) => mistake.kind))) {
    console.log(`    ${kind.padEnd(11)}${recallOf(sure.filter((mistake) => mistake.kind === kind))}`);
  }
  if (!isVerbose) return;
  for (const line of wrong) console.log(`  false: ${line}`);
  for (const { package: name, kind, places, why } of sure.filter((each) => !found.has(each))) {
    console.log(`  missed: ${name} ${places[0]} ${kind}: ${why}`);
  }
}
