import { join } from "node:path";

import { apply, isSolidity, type Mutant } from "./mutant";
import { Sandbox } from "./sandbox";
import { SWITCH_FILE, SWITCH_SOURCE, withSwitches } from "./solidity-switch";
import { type Report, type Verdict, verdictOn } from "./verdict";

export interface ChosenRun {
  /** Every chosen mutant, so that the compilation is the same whichever are run. */
  all: readonly Mutant[];
  wanted: readonly Mutant[];
  folder: string;
  jobs: number;
  onVerdict: (mutant: Mutant, verdict: Verdict) => void;
}

function groupsOf(mutants: readonly Mutant[], keyOf: (mutant: Mutant) => string): [string, Mutant[]][] {
  return [...new Set(mutants.map(keyOf))].map((key) => [key, mutants.filter((mutant) => keyOf(mutant) === key)]);
}

/** Compiles the contracts with all their mutants switched off. */
async function compile(sandbox: Sandbox, contractMutants: readonly Mutant[]): Promise<void> {
  sandbox.write(SWITCH_FILE, SWITCH_SOURCE);
  for (const file of new Set(contractMutants.map((mutant) => mutant.file))) {
    sandbox.write(file, withSwitches(file, sandbox.read(file), contractMutants));
  }
  const { isOk, output } = await sandbox.run("hardhat/internal/cli/bootstrap.js", ["compile", "--no-typechain"]);
  if (!isOk) throw new Error(`The contracts' mutants do not compile:\n${output}`);
}

/** Runs each test with each of its mutants, and then with none, which shows that nothing else made it fail. */
export async function runChosen({ all, wanted, folder, jobs, onVerdict }: ChosenRun): Promise<void> {
  const contractMutants = all.filter(isSolidity);
  const compiled = new Sandbox(join(folder, "contracts"));
  await compile(compiled, contractMutants);

  async function tryFile(sandbox: Sandbox, testFile: string, mutants: Mutant[]): Promise<void> {
    const worker = sandbox.startTestWorker();
    // The number of no mutant, so that the run without one has rewritten bytecode too.
    const none = mutants.some(isSolidity) ? contractMutants.length : undefined;
    for (const [test, group] of groupsOf(mutants, (mutant) => mutant.test)) {
      const reports = new Map<Mutant, Report>();
      for (const mutant of group) {
        const original = sandbox.read(mutant.file);
        if (!isSolidity(mutant)) sandbox.write(mutant.file, apply(mutant, original));
        const contractMutant = isSolidity(mutant) ? contractMutants.indexOf(mutant) : none;
        reports.set(mutant, await worker.run({ testFile, test, contractMutant }));
        sandbox.write(mutant.file, original);
      }
      const without = await worker.run({ testFile, test, contractMutant: none });
      for (const [mutant, report] of reports) onVerdict(mutant, verdictOn(report, without));
    }
    worker.stop();
  }

  const queue = groupsOf(wanted, (mutant) => mutant.testFile);
  const work = async (job: number): Promise<void> => {
    const sandbox = new Sandbox(join(folder, `job-${job}`));
    sandbox.link("artifacts", join(compiled.folder, "artifacts"));
    for (let next; (next = queue.shift());) await tryFile(sandbox, ...next);
  };
  await Promise.all(Array.from({ length: Math.min(jobs, queue.length) }, (_, job) => work(job)));
}
