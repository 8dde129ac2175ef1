import { availableParallelism } from "node:os";

import {
  TASK_COMPILE_SOLIDITY_COMPILE_JOBS,
  TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD,
} from "hardhat/builtin-tasks/task-names";
import { subtask } from "hardhat/config";
import { HardhatPluginError } from "hardhat/plugins";
import type { SolcBuild } from "hardhat/types";
import { version } from "solc/package.json";

/** The version of the `solc` package, which is the only compiler that this workspace uses. */
export const SOLC_VERSION: string = version;

// Hardhat would download a compiler. The one in the lockfile works offline and is the same for everyone.
subtask(TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD, async ({ solcVersion }: { solcVersion: string }): Promise<SolcBuild> => {
  if (solcVersion !== SOLC_VERSION) {
    throw new HardhatPluginError("goliath-bridge", `solc ${solcVersion} is not installed; use ${SOLC_VERSION}`);
  }
  const { default: solc } = await import("solc");
  return {
    compilerPath: require.resolve("solc/soljson.js"),
    isSolcJs: true,
    version: SOLC_VERSION,
    // Source verification wants `0.8.28+commit.7893614a`, without the platform.
    longVersion: solc.version().replace(/\.Emscripten.*$/, ""),
  };
});

// Hardhat keeps one core free, which on two cores means one compilation at a time.
subtask(TASK_COMPILE_SOLIDITY_COMPILE_JOBS, (args: object, _hre, runSuper) =>
  runSuper({ ...args, concurrency: availableParallelism() }),
);
