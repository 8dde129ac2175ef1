// Checks that the tests notice wrong code. docs/development.md has the method.
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join, resolve, sep } from "node:path";
import { parseArgs } from "node:util";

import { messageOf } from "../../src/amounts/errors";
import { CHOSEN_MUTANTS } from "./chosen";
import type { Mutant } from "./mutant";
import { runChosen } from "./run-chosen";
import { runStryker } from "./run-stryker";
import { ROOT } from "./sandbox";
import type { Verdict } from "./verdict";

const STRYKER = "stryker";

function workFolder(kept: string | undefined): string {
  if (kept !== undefined) {
    const folder = resolve(kept, "goliath-bridge-mutants");
    if (folder.startsWith(ROOT + sep)) throw new Error("--keep: expected a folder outside the checkout");
    return folder;
  }
  const folder = mkdtempSync(join(tmpdir(), "goliath-bridge-mutants-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

async function main(): Promise<boolean> {
  const options = { jobs: { type: "string", default: `${availableParallelism()}` }, keep: { type: "string" } } as const;
  const { values, positionals: words } = parseArgs({ options, allowPositionals: true });
  if (!/^[1-9]\d?$/.test(values.jobs)) throw new Error("--jobs: expected a number from 1 to 99");
  const matching = (word: string): Mutant[] =>
    CHOSEN_MUTANTS.filter(({ name, file }) => name.includes(word) || file.includes(word));
  const unknown = words.find((word) => word !== STRYKER && matching(word).length === 0);
  if (unknown !== undefined) throw new Error(`No mutant has "${unknown}" in its name or its file's`);
  const wanted = words.length === 0 ? CHOSEN_MUTANTS : [...new Set(words.flatMap(matching))];
  const [folder, jobs] = [workFolder(values.keep), Number(values.jobs)];

  let killed = 0;
  if (wanted.length > 0) {
    const onVerdict = ({ name, file }: Mutant, { outcome, words: why }: Verdict): void => {
      if (outcome === "killed") killed++;
      console.log(`${outcome.padEnd(9)}${name} (${file})${why && `\n         ${why.split("\n")[0]?.slice(0, 150)}`}`);
    };
    await runChosen({ all: CHOSEN_MUTANTS, wanted, folder, jobs, onVerdict });
    console.log(`Killed ${killed} of ${wanted.length} chosen mutants.`);
  }
  const isStrykerOk = words.length > 0 && !words.includes(STRYKER) ? true : await runStryker(folder, jobs);
  return killed === wanted.length && isStrykerOk;
}

// So that the tests that are running, and the copies, go too.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

main().then(
  (isOk) => process.exit(isOk ? 0 : 1),
  (error: unknown) => {
    console.error(messageOf(error));
    process.exit(1);
  },
);
