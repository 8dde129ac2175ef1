import type { ActionType, TaskArguments } from "hardhat/types";

import { messageOf } from "../amounts/errors";

/** Ends a failed task with one line and exit code 1. Hardhat would add advice, and under CI a stack trace. */
export function withOneLineErrors<Arguments extends TaskArguments>(
  action: ActionType<Arguments>,
): ActionType<Arguments> {
  return async (taskArguments, hre, runSuper) => {
    try {
      return (await action(taskArguments, hre, runSuper)) as unknown;
    } catch (error) {
      if (hre.hardhatArguments.showStackTraces) throw error;
      console.error(`Error: ${messageOf(error).replace(/\p{Cc}+/gu, " ")}`);
      process.exitCode = 1;
      return undefined;
    }
  };
}
