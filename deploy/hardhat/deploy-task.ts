import "hardhat-deploy";

import { TASK_NODE } from "hardhat/builtin-tasks/task-names";
import { task } from "hardhat/config";

import { BridgeError } from "../../src/amounts/errors";
import { reasonOf } from "../../src/deployment/connect-node";
import { DeploymentError } from "../../src/deployment/deployment-error";
import { isNetworkName, type NetworkName, NETWORKS } from "../../src/deployment/networks";
import { openRun } from "../../src/deployment/open-run";
import { readFlags } from "../../src/operator/command";
import { DEPLOY_FLAGS, runOptionsOf } from "../../src/operator/deploy-flags";
import { OneLineError } from "../../src/plugin/one-line-error";
import { declareFlags, rewordFlags } from "../../src/plugin/task-flags";
import { failures, runsInProgress } from "./deploy-script";
import { deployDirectories, environment } from "./workspace";

const LIVE_NETWORKS = Object.keys(NETWORKS).join(", ");
const ONLY_LOCAL = "Only on hardhat and localhost:";

/** Refuses what hardhat-deploy offers but would lose records with. */
function refuseUnsafeFlags({ reset, watch, write }: Record<string, unknown>, network: NetworkName): void {
  for (const [flag, isGiven] of Object.entries({
    "--reset": reset,
    "--watch": watch,
    "--write false": write === false,
  })) {
    if (isGiven) throw new DeploymentError(`${flag} could deploy a second bridge, so ${network} refuses it`);
  }
}

/** One line for what an operator can mend, a node's refusal included. A bug keeps its stack. */
function forOperator(error: unknown): unknown {
  if (error instanceof BridgeError) return new OneLineError(error.message, error);
  const isFromNode = error instanceof Error && "shortMessage" in error;
  return isFromNode ? new OneLineError(`A request failed: ${reasonOf(error)}`) : error;
}

const deploy = task(
  "deploy",
  `Takes one turn of the deployment on ${LIVE_NETWORKS}; elsewhere, deploys the XCN contracts`,
);
declareFlags(deploy, DEPLOY_FLAGS);
rewordFlags(deploy, {
  reset: `${ONLY_LOCAL} delete the records first`,
  watch: `${ONLY_LOCAL} deploy again whenever a contract or a script changes`,
  write: `${ONLY_LOCAL} whether to write the records, true or false`,
  reportGas: `${ONLY_LOCAL} report the gas that was used`,
  noImpersonation: `${ONLY_LOCAL} do not impersonate unknown accounts`,
});

deploy.setAction(async (args: Record<string, unknown>, hre, runSuper): Promise<void> => {
  const network = hre.network.name;
  try {
    if (isNetworkName(network)) {
      refuseUnsafeFlags(args, network);
      // Ahead of hardhat-deploy, which would meet a wrong node or a missing variable first, and not name it.
      const options = runOptionsOf(readFlags(DEPLOY_FLAGS, args), [network]);
      const selection = options.owner ? ` --tags xcn --owner ${options.owner}` : "";
      const run = await openRun({
        ...options,
        environment,
        parametersDirectory: deployDirectories.parameters,
        recordsDirectory: hre.config.paths.deployments,
        commandFor: ({ name }) => `npx hardhat deploy --network ${name}${selection}`,
        log: args.silent ? () => undefined : console.log,
      });
      runsInProgress.set(hre.config, { run, jobs: [] });
    } else if (args.dryRun || args.owner || args.with) {
      const flag = args.dryRun ? "--dry-run" : args.owner ? "--owner" : "--with";
      throw new DeploymentError(`${flag} needs one of the networks ${LIVE_NETWORKS}`);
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
const node = task(TASK_NODE).setAction((args: { tags?: string; noDeploy: boolean }, _hre, runSuper) =>
  runSuper({ ...args, noDeploy: args.noDeploy || args.tags === undefined }),
);
const NEEDS_PLAIN_NODE = "Only with networks.hardhat.goliath.enabled set to false:";
rewordFlags(node, {
  tags: "xcn starts the node with Vault, XcnReceiver and XcnPayout. Without it, the node starts empty",
  fork: `${NEEDS_PLAIN_NODE} the URL of a node to fork`,
  forkBlockNumber: `${NEEDS_PLAIN_NODE} the block to fork from`,
  gasprice: "The gas price of the deploy scripts' transactions, in wei",
});
