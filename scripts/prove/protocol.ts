import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { runTool } from "./run-tool";
import type { Check, Verdict } from "./verdict";

const MODEL = join(__dirname, "models", "bridge.pml");
const MAX_DEPTH = 100_000;

/** The faults that the model can be given, by the names that it defines for them. */
function plantedBugs(): string[] {
  const list = /#define NO_BUG 0\n([^]*?)#ifndef BUG/.exec(readFileSync(MODEL, "utf8"))?.[1] ?? "";
  const names = list.match(/(?<=#define )\w+/g);
  if (names === null) throw new Error(`${MODEL} names no bug to plant`);
  return names;
}

/** The comment beside the assertion at which the failing run ends. */
function brokenClaim(cwd: string, bug: string): string {
  // Spin looks for the trail beside the model unless it is told where.
  const replay = runTool("spin", [`-DBUG=${bug}`, "-t", "-k", "bridge.pml.trail", MODEL], { cwd });
  const line = Number(/bridge\.pml:(\d+), Error: assertion violated/.exec(replay)?.[1]);
  return /\/\* (.*) \*\//.exec(readFileSync(MODEL, "utf8").split("\n")[line - 1] ?? "")?.[1] ?? "an assertion";
}

function search(bug: string): Verdict {
  const cwd = mkdtempSync(join(tmpdir(), "goliath-bridge-spin-"));
  try {
    runTool("spin", [`-DBUG=${bug}`, "-a", MODEL], { cwd });
    // A bug is found early, so optimizing its search would take longer than the search.
    runTool("gcc", [bug === "NO_BUG" ? "-O1" : "-O0", "-DSAFETY", "-w", "-o", "pan", "pan.c"], { cwd });
    const report = runTool(join(cwd, "pan"), [`-m${MAX_DEPTH}`, "-w20"], { cwd });
    if (/^pan:1: assertion violated(?! -? ?invalid array index)/m.test(report)) {
      return { outcome: "refuted", detail: `breaks "${brokenClaim(cwd, bug)}"` };
    }
    // Only the end of the model's endless loop may be out of reach: any other step that is would prove nothing.
    const isWhole =
      /errors: 0/.test(report) && /\(1 of \d+ states\)/.test(report) && !/too small|not completed/.test(report);
    const states = Number(/(\d+) states, stored/.exec(report)?.[1]).toLocaleString("en-US");
    return isWhole ? { outcome: "holds", detail: `in all ${states} states` } : { outcome: "unknown", detail: report };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** Spin's search of the protocol's model, as it is and with each of its bugs. */
export function protocolChecks(): Check[] {
  return [
    { title: "Spin: the protocol", expected: "holds", run: () => search("NO_BUG") },
    ...plantedBugs().map((bug): Check => ({ title: `Spin: ${bug}`, expected: "refuted", run: () => search(bug) })),
  ];
}
