import type { HardhatConfig, HardhatRuntimeEnvironment } from "hardhat/types";
import type { DeployFunction } from "hardhat-deploy/types";

import { isNetworkName } from "../../src/deployment/networks";
import type { DeployRun } from "../../src/deployment/open-run";
import type { Job } from "../../src/deployment/steps";
import { OneLineError } from "../../src/plugin/one-line-error";

/** What the `deploy` task and its scripts share on one of the bridged networks. */
export interface RunInProgress {
  run: DeployRun;
  /** Added by the scripts that the tags select, and sent together by the last one. */
  jobs: Job[];
}

/** By config, because each task is given its own proxy of the runtime environment. */
export const runsInProgress = new WeakMap<HardhatConfig, RunInProgress>();

/** hardhat-deploy rethrows a script's error as text with a stack in it, so the original is kept here for the task. */
export const failures = new WeakMap<HardhatConfig, unknown>();

/** A deploy script. Its run is undefined on `hardhat`, `localhost` and any other network without parameters. */
export function deployScript(
  options: Pick<DeployFunction, "tags" | "dependencies" | "runAtTheEnd">,
  action: (hre: HardhatRuntimeEnvironment, inProgress: RunInProgress | undefined) => Promise<void> | void,
): DeployFunction {
  const script = async (hre: HardhatRuntimeEnvironment): Promise<void> => {
    try {
      const inProgress = runsInProgress.get(hre.config);
      if (inProgress === undefined && isNetworkName(hre.network.name)) {
        throw new OneLineError("Deploy to this network with the deploy task, for its checks.");
      }
      await action(hre, inProgress);
    } catch (error) {
      failures.set(hre.config, error);
      throw error;
    }
  };
  return Object.assign(script, options);
}
