import { join } from "node:path";

import { EQUIVALENT_MUTANTS } from "./equivalent";
import { Sandbox, TEST_SETUP } from "./sandbox";

/** Code that touches no chain, disk or clock, and whose tests take a second. */
const PURE_CODE = ["src/amounts/*.ts", "!src/amounts/serial-queue.ts", "src/sdk/nonce.ts"];
const PURE_TESTS = ["test/amounts/*.test.ts", "test/sdk/nonce.test.ts"];

const REPORT_FILE = "stryker-report.json";

interface Position {
  line: number;
  column: number;
}

interface ReportedMutant {
  status: string;
  statusReason?: string;
  replacement: string;
  location: { start: Position; end: Position };
}

interface ReportedFile {
  source: string;
  mutants: ReportedMutant[];
}

/** Of Stryker's time-outs, only the endless loops count, which it finds by counting their turns and not by the clock. */
function isKilled({ status, statusReason = "" }: ReportedMutant): boolean {
  return status === "Killed" || (status === "Timeout" && statusReason.startsWith("Hit limit reached"));
}

function codeAt(source: string, { start, end }: { start: Position; end: Position }): string {
  const offsetOf = ({ line, column }: Position): number =>
    source.split("\n", line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
  return source.slice(offsetOf(start), offsetOf(end));
}

/** Has Stryker try every mutant of the pure code, and says whether each survivor has a stated reason. */
export async function runStryker(folder: string, jobs: number): Promise<boolean> {
  const sandbox = new Sandbox(join(folder, "stryker"));
  const config = {
    inPlace: true,
    mutate: PURE_CODE,
    // Messages may be reworded, so the tests hold on to codes and values.
    mutator: { excludedMutations: ["StringLiteral"] },
    testRunner: "mocha",
    mochaOptions: {
      spec: PURE_TESTS,
      require: TEST_SETUP,
      ignore: ["**/bundle.test.ts"],
      grep: "^(?!.*does not compile)",
    },
    disableTypeChecks: false,
    concurrency: jobs,
    timeoutMS: 60_000,
    reporters: ["json"],
    jsonReporter: { fileName: REPORT_FILE },
  };
  sandbox.write("stryker.config.json", JSON.stringify(config));
  const { isOk, output } = await sandbox.run("@stryker-mutator/core/bin/stryker.js", ["run"]);
  if (!isOk) throw new Error(`Stryker failed:\n${output}`);

  const { files } = JSON.parse(sandbox.read(REPORT_FILE)) as { files: Record<string, ReportedFile> };
  const counts = { killed: 0, explained: 0, survived: 0 };
  const unused = new Set(EQUIVALENT_MUTANTS);
  for (const [file, { source, mutants }] of Object.entries(files)) {
    for (const mutant of mutants.filter((each) => each.status !== "Ignored")) {
      const { status, replacement, location } = mutant;
      const change = `${codeAt(source, location)} => ${replacement}`.replace(/\s+/g, " ");
      // A reason excuses one mutant, and not a second that reads the same.
      const known = [...unused].find((each) => each.file === file && each.change === change);
      const verdict = isKilled(mutant) ? "killed" : known ? "explained" : "survived";
      counts[verdict]++;
      if (known && verdict === "explained") unused.delete(known);
      if (verdict === "survived") console.log(`${status} ${file}:${location.start.line}: ${change}`);
    }
  }
  for (const { file, change } of unused)
    console.log(`No such mutant survives, so remove its reason: ${file}: ${change}`);
  console.log(
    `Stryker: ${counts.killed} killed, ${counts.explained} with a stated reason, ${counts.survived} survived.`,
  );
  return counts.survived === 0 && unused.size === 0;
}
