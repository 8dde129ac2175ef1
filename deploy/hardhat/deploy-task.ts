import "hardhat-deploy";

import { TASK_NODE } from "hardhat/builtin-tasks/task-names";
import { task } from "hardhat/config";
import type { HardhatRuntimeEnvironment } from "hardhat/types";

import { BridgeError, quote } from "../../src/amounts/errors";
import { DeploymentError } from "../../src/deployment/deployment-error";
import { isNetworkName, type NetworkName, NETWORKS } from "../../src/deployment/networks";
import { reasonOf } from "../../src/deployment/node";
import { openRun, type RunOptions } from "../../src/deployment/open-run";
import { OneLineError } from "../../src/plugin/one-line-error";
import { failures, runsInProgress } from "./deploy-script";
import { deployDirectories, environment } from "./workspace";

interface DeployArguments {
  tags?: string;
  gasprice?: string;
  maxfee?: string;
  priorityfee?: string;
  write?: boolean;
  reset: boolean;
  watch: boolean;
  silent: boolean;
  dryRun: boolean;
  update: boolean;
}

function feeArgument(flag: string, text: string | undefined): bigint | undefined {
  if (text === undefined) return undefined;
  if (!/^\d+$/.test(text)) throw new DeploymentError(`--${flag} takes a whole number of wei, not ${quote(text)}`);
  return BigInt(text);
}

/** Refuses what hardhat-deploy offers but would lose records with, or would silently do nothing for. */
function checkArguments({ reset, watch, write, tags }: DeployArguments, network: NetworkName): void {
  const unsafe = Object.entries({ "--reset": reset, "--watch": watch, "--write false": write === false });
  for (const [flag, isGiven] of unsafe) {
    if (isGiven) throw new DeploymentError(`${flag} could deploy a second bridge, so ${network} refuses it`);
  }
  const known = NETWORKS[network].side === "goliath" ? ["bridge", "xcn"] : ["bridge"];
  const unknown = tags?.split(",").find((tag) => !known.includes(tag));
  if (unknown !== undefined) {
    throw new DeploymentError(`${network} has no tag ${quote(unknown)}, only ${known.join(" and ")}`);
  }
}

function runOptions(args: DeployArguments, hre: HardhatRuntimeEnvironment, network: NetworkName): RunOptions {
  const gasPrice = feeArgument("gasprice", args.gasprice);
  return {
    network,
    environment,
    parametersDirectory: deployDirectories.parameters,
    recordsDirectory: hre.config.paths.deployments,
    isDryRun: args.dryRun,
    isUpdate: args.update,
    fees: {
      maxFeePerGas: feeArgument("maxfee", args.maxfee) ?? gasPrice,
      maxPriorityFeePerGas: feeArgument("priorityfee", args.priorityfee) ?? gasPrice,
    },
    log: args.silent ? () => undefined : console.log,
  };
}

/** One line for what an operator can mend, a node's refusal included. A bug keeps its stack. */
function forOperator(error: unknown): unknown {
  if (error instanceof BridgeError) return new OneLineError(error.message, error);
  const isFromNode = error instanceof Error && "shortMessage" in error;
  return isFromNode ? new OneLineError(`A request failed: ${reasonOf(error)}`) : error;
}

task("deploy")
  .addFlag("dryRun", "Check, plan and price the deployment, and send nothing")
  .addFlag("update", "Send the changes that bring a finished deployment in line with its parameters")
  .setAction(async (args: DeployArguments, hre, runSuper): Promise<void> => {
    const network = hre.network.name;
    try {
      if (isNetworkName(network)) {
        checkArguments(args, network);
        // Ahead of hardhat-deploy, which would meet a wrong node or a missing variable first, and not name it.

        runsInProgress.set(hre.config, { run: await openRun(runOptions(args, hre, network)), jobs: [] });
      } else if (args.dryRun) {
        throw new DeploymentError(`--dry-run needs one of the networks ${Object.keys(NETWORKS).join(", ")}`);
      }
      await runSuper(args);
    } catch (error) {
      throw forOperator(failures.get(hre.config) ?? error);
    } finally {
      runsInProgress.get(hre.config)?.run.close();
      runsInProgress.delete(hre.config);
      failures.delete(hre.config);
    }
  });

// hardhat-deploy would compile and deploy on every start. A node starts empty, as Hardhat's does, unless tags are given.
task(TASK_NODE).setAction((args: { tags?: string; noDeploy: boolean }, _hre, runSuper) =>
  runSuper({ ...args, noDeploy: args.noDeploy || args.tags === undefined }),
);
