// What a run on OpenZeppelin's contracts costs, against parsing them and doing nothing else.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

import { parse } from "@solidity-parser/parser";

import { lint } from "../../../src/lint/lint";

const CONTRACTS = dirname(require.resolve("@openzeppelin/contracts/package.json"));
const ROUNDS = 3;

const JOBS = {
  parse(): void {
    const names = readdirSync(CONTRACTS, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".sol"));
    for (const name of names)
      parse(readFileSync(join(CONTRACTS, name), "utf8"), { loc: true, range: true, comments: true });
  },
  lint(): void {
    lint({ root: CONTRACTS, sources: CONTRACTS, generated: [], exclude: [] }, []);
  },
};

/** The parser learns the grammar as it goes, so a second job in the same process would have an easier time. */
function secondsOf(job: keyof typeof JOBS): number {
  return Number(
    execFileSync(process.execPath, ["-r", "ts-node/register/transpile-only", __filename, job], { encoding: "utf8" }),
  );
}

/** The median of a few rounds, as the lint's processor time over the parser's. */
export function measureSpeed(): number {
  const ratios = Array.from({ length: ROUNDS }, () => {
    const [parsing, linting] = [secondsOf("parse"), secondsOf("lint")];
    console.log(`  parsing ${parsing.toFixed(1)} s, the lint ${linting.toFixed(1)} s`);
    return linting / parsing;
  });
  return ratios.toSorted((a, b) => a - b)[Math.floor(ROUNDS / 2)] ?? NaN;
}

if (require.main === module) {
  const before = process.cpuUsage();
  JOBS[process.argv[2] as keyof typeof JOBS]();
  const { user, system } = process.cpuUsage(before);
  console.log((user + system) / 1e6);
}
