import { join, resolve } from "node:path";

import { Wallet } from "ethers";

import type { Environment } from "../files/environment";
import { ConfigError } from "../files/read-text";
import { checkEvm, checkTokens } from "./check-chain";
import { checkLiveDeployer, checkLiveRoles } from "./check-roles";
import { checkRecord, type DeployTarget } from "./deploy-target";
import { DeploymentError } from "./deployment-error";
import { takeLock } from "./lock";
import { type NetworkName, NETWORKS, PAIRS } from "./networks";
import { type ChainNode, connectNode } from "./node";
import { type BothSides, type ChainParameters, readParameters, type SideName, SIDES } from "./parameters";
import { NetworkRecord } from "./record";
import type { SenderOptions } from "./step-sender";

export interface RunOptions extends SenderOptions {
  network: NetworkName;
  environment: Environment;
  /** Holds `<network>.json` for this network and its partner. */
  parametersDirectory: string;
  /** Where a live network's records go. Those of local nodes go beside it, with `.local` added to its name. */
  recordsDirectory: string;
  /** Checks, plans and prices, and sends nothing. */
  isDryRun?: boolean;
  /** Lets the run change a deployment that has been finished. */
  isUpdate?: boolean;
  log(line: string): void;
}

/** A run on one network whose checks have passed. It reads the other network, and never sends to it. */
export interface DeployRun {
  options: RunOptions;
  side: SideName;
  targets: BothSides<DeployTarget>;
  wallet: Wallet;
  /** Where this run's records go. */
  directory: string;
  close(): void;
}

function onBothSides<T>(make: (side: SideName) => T): BothSides<T> {
  return { ethereum: make("ethereum"), goliath: make("goliath") };
}

async function connectBoth(names: BothSides<NetworkName>, urls: BothSides<string>): Promise<BothSides<ChainNode>> {
  const ethereum = await connectNode(NETWORKS[names.ethereum], urls.ethereum);
  const goliath = await connectNode(NETWORKS[names.goliath], urls.goliath);
  if (ethereum.isLocal !== goliath.isLocal) {
    const [local, live] = ethereum.isLocal ? [ethereum, goliath] : [goliath, ethereum];
    throw new DeploymentError(
      `${local.network.urlVariable} leads to a development node and ${live.network.urlVariable} to a live one: ` +
        "use two of one kind",
    );
  }
  return { ethereum, goliath };
}

function checkChainId({ chainId }: ChainParameters, network: NetworkName, path: string): void {
  const expected = NETWORKS[network].chainId;
  if (chainId !== expected) throw new ConfigError(`${path}: chainId: ${network} is chain ${expected}, not ${chainId}`);
}

/** Reads the settings, and checks both chains: nothing should be spent on one if the other cannot carry the bridge. */
export async function openRun(options: RunOptions): Promise<DeployRun> {
  const { environment } = options;
  const { pair, side } = NETWORKS[options.network];
  const names: BothSides<NetworkName> = PAIRS[pair];
  const wallet = new Wallet(environment.deployerKey());
  const urls = onBothSides((name) => environment.rpcUrl(NETWORKS[names[name]]));
  const paths = onBothSides((name) => join(options.parametersDirectory, `${names[name]}.json`));
  const parameters = readParameters(paths);
  for (const name of SIDES) checkChainId(parameters[name], names[name], paths[name]);

  const nodes = await connectBoth(names, urls);
  const { isLocal } = nodes[side];
  if (!isLocal) {
    checkLiveDeployer(wallet.address);
    const deployer = wallet.address === parameters[side].owner ? undefined : wallet.address;
    for (const name of SIDES) checkLiveRoles(parameters[name], paths[name], deployer);
  }
  for (const name of SIDES) {
    await checkEvm(nodes[name], wallet.address);
    await checkTokens(nodes[name], parameters[name].tokens);
  }

  const directory = resolve(options.recordsDirectory) + (isLocal ? ".local" : "");
  const close = takeLock(join(directory, `${pair}.lock`));
  try {
    const targets = onBothSides((name) => ({
      node: nodes[name],
      parameters: parameters[name],
      record: new NetworkRecord(directory, nodes[name].network),
    }));
    for (const name of SIDES) await checkRecord(targets[name]);
    return { options, side, targets, wallet, directory, close };
  } catch (error) {
    close();
    throw error;
  }
}
