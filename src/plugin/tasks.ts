// Makes a Hardhat task of each command that has a task's name.
import { task } from "hardhat/config";
import type { HardhatRuntimeEnvironment } from "hardhat/types";

import { CATALOGUE } from "../cli/catalogue";
import { type Caller, runCommand } from "../cli/run-command";
import { OneLineError } from "./one-line-error";
import { declareFlagsOnDemand } from "./task-flags";

function callerOf({ config, network, hardhatArguments }: HardhatRuntimeEnvironment): Caller {
  const { root, sources, artifacts, cache } = config.paths;
  // hardhat-deploy adds this path, in a project that has it.
  const { deployments } = config.paths as { deployments?: string };
  return {
    program: "hardhat",
    project: { root, deployments, sources, generated: [artifacts, cache], lintExclude: config.xcnLint.exclude },
    network: network.name === "hardhat" ? hardhatArguments.network : network.name,
    provider: network.provider,
  };
}

for (const entry of CATALOGUE) {
  if (entry.task === undefined) continue;
  const definition = task(entry.task, entry.summary, async (args: Record<string, unknown>, hre) => {
    try {
      return await runCommand(entry.load(), args, callerOf(hre));
    } catch (error) {
      const failure = new OneLineError((error as Error).message, error as Error);
      // A script that runs the lint must not take a failure for "no findings".
      if (hre.hardhatArguments.showStackTraces || entry.name === "lint") throw failure;
      console.error(`Error: ${failure.message}`);
      process.exitCode = 1;
      return undefined;
    }
  });
  declareFlagsOnDemand(definition, () => entry.load().flags);
}
