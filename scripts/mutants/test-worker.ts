// Runs tests in a sandbox as it is asked to. The installed packages stay loaded, since loading them takes longer than most
// tests. The project's own code is loaded anew for each run.
import { sep } from "node:path";

import type { Artifact, HardhatRuntimeEnvironment } from "hardhat/types";
import Mocha from "mocha";

import { messageOf } from "../../src/amounts/errors";
import { switchOn } from "./solidity-switch";
import type { Report, TestRun } from "./verdict";

let readCompiled: ((name: string) => Artifact) | undefined;

/** Gives the tests the contracts with one mutant switched on. No artifact is rewritten. */
function switchContracts(number: number): void {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Hardhat is slow to load, and only these tests need it.
  const { artifacts } = require("hardhat") as HardhatRuntimeEnvironment;
  const read = (readCompiled ??= artifacts.readArtifactSync.bind(artifacts));
  artifacts.readArtifactSync = (name): Artifact => {
    const { bytecode, deployedBytecode, ...rest } = read(name);
    return { ...rest, bytecode: switchOn(bytecode, number), deployedBytecode: switchOn(deployedBytecode, number) };
  };
  artifacts.readArtifact = (name): Promise<Artifact> => Promise.resolve(artifacts.readArtifactSync(name));
}

function run({ testFile, test, contractMutant }: TestRun): Promise<Report> {
  if (contractMutant !== undefined) switchContracts(contractMutant);
  // A sandbox's node_modules is a link, so the packages are known by paths outside it.
  for (const path of Object.keys(require.cache)) if (path.startsWith(process.cwd() + sep)) delete require.cache[path];

  const report: Report = { passed: 0 };
  const mocha = new Mocha({ fgrep: test, bail: true, timeout: 120_000, reporter: Mocha.reporters.Base });
  return new Promise<Report>((resolve) => {
    mocha
      .addFile(testFile)
      .run(() => resolve(report))
      .on("pass", () => report.passed++)
      .on("fail", ({ type }, error) => (report.failure ??= { isOwn: type === "test", message: messageOf(error) }));
  }).catch((error: unknown) => ({ passed: 0, failure: { isOwn: false, message: messageOf(error) } }));
}

process.on("message", (request: TestRun) => void run(request).then((report) => process.send?.(report)));
process.on("disconnect", () => process.exit());
