import { existsSync } from "node:fs";
import { join, resolve } from "node:path";

import { Wallet } from "ethers";
import { z } from "zod";

import type { Environment } from "../files/environment";
import { readJsonFile } from "../files/read-json";
import { ConfigError } from "../files/read-text";
import { BRIDGE_TAG } from "./bridge-job";
import { checkEvm, checkTokens } from "./check-chain";
import { checkLiveAccount, checkLiveRoles } from "./check-roles";
import { localDirectory } from "./deploy-folders";
import { type BridgeTarget, checkRecord, type DeployTarget } from "./deploy-target";
import { DeploymentError } from "./deployment-error";
import { takeLock } from "./lock";
import { type NetworkFacts, type NetworkName, NETWORKS, PAIRS } from "./networks";
import { type ChainNode, connectNode } from "./node";
import { roleField } from "./parameter-fields";
import { type BothSides, type ChainParameters, readParameters, type SideName, SIDES } from "./parameters";
import { NetworkRecord } from "./record";
import type { SenderOptions } from "./step-sender";

export interface RunOptions extends SenderOptions {
  /** The networks that it sends to: one of a pair, or both. */
  networks: [NetworkName, ...NetworkName[]];
  /** Without the bridge's tag, a run needs nothing of Ethereum's. Default: all. */
  tags?: string[];
  /** For a run without the bridge's tag. Default: the owner in Goliath's parameter file. */
  owner?: string;
  environment: Environment;
  /** Holds `<network>.json` for both networks of the pair. */
  parametersDirectory: string;
  /** Where a live network's records go. Those of local nodes go beside it, with `.local` added to its name. */
  recordsDirectory: string;
  /** Checks, plans and prices, and sends nothing. */
  isDryRun?: boolean;
  /** Lets the run change a deployment that has been finished. */
  isUpdate?: boolean;
  /** What a person types for a run on a network. */
  commandFor(network: NetworkFacts): string;
  log(line: string): void;
}

/** A run whose checks have passed. It may read a network that it does not send to. */
export interface DeployRun {
  options: RunOptions;
  /** One for each of `options.networks`. */
  targets: DeployTarget[];
  /** Absent in a run without the bridge's tag. */
  bridge?: BothSides<BridgeTarget>;
  wallet: Wallet;
  /** Where this run's records go. */
  directory: string;
  close(): void;
}

function onBothSides<T>(make: (side: SideName) => T): BothSides<T> {
  return { ethereum: make("ethereum"), goliath: make("goliath") };
}

export function parametersPath(directory: string, network: NetworkName): string {
  return join(directory, `${network}.json`);
}

/** Takes the pair's lock, and opens the nodes' records. */
async function openRecords(
  { recordsDirectory }: RunOptions,
  chains: [Omit<DeployTarget, "record">, ...Omit<DeployTarget, "record">[]],
): Promise<Pick<DeployRun, "targets" | "directory" | "close">> {
  const [{ node }] = chains;
  const directory = node.isLocal ? localDirectory(resolve(recordsDirectory)) : resolve(recordsDirectory);
  const close = takeLock(join(directory, `${node.network.pair}.lock`));
  try {
    const targets = chains.map((chain) => ({ ...chain, record: new NetworkRecord(directory, chain.node.network) }));
    for (const target of targets) await checkRecord(target);
    return { targets, directory, close };
  } catch (error) {
    close();
    throw error;
  }
}

async function connectBoth(networks: BothSides<NetworkFacts>, urls: BothSides<string>): Promise<BothSides<ChainNode>> {
  const ethereum = await connectNode(networks.ethereum, urls.ethereum);
  const goliath = await connectNode(networks.goliath, urls.goliath);
  if (ethereum.isLocal !== goliath.isLocal) {
    const [local, live] = ethereum.isLocal ? [ethereum, goliath] : [goliath, ethereum];
    throw new DeploymentError(
      `${local.network.urlVariable} leads to a development node and ${live.network.urlVariable} to a live one: ` +
        "use two of one kind",
    );
  }
  return { ethereum, goliath };
}

function checkChainId({ chainId }: ChainParameters, { name, chainId: expected }: NetworkFacts, path: string): void {
  if (chainId !== expected) throw new ConfigError(`${path}: chainId: ${name} is chain ${expected}, not ${chainId}`);
}

/** Checks both chains: nothing should be spent on one if the other cannot carry the bridge. */
async function openForBridge(options: RunOptions, wallet: Wallet): Promise<DeployRun> {
  if (options.owner !== undefined) throw new ConfigError("--owner is for --tags xcn: a bridge's is in its parameters");
  const sides = options.networks.map((name) => NETWORKS[name].side);
  const networks = onBothSides((side) => NETWORKS[PAIRS[NETWORKS[options.networks[0]].pair][side]]);
  const urls = onBothSides((side) => options.environment.rpcUrl(networks[side]));
  const paths = onBothSides((side) => parametersPath(options.parametersDirectory, networks[side].name));
  const parameters = readParameters(paths);
  for (const side of SIDES) checkChainId(parameters[side], networks[side], paths[side]);

  const nodes = await connectBoth(networks, urls);
  if (!nodes.ethereum.isLocal) {
    checkLiveAccount("DEPLOYER_PRIVATE_KEY", wallet.address);
    const deployer = sides.some((side) => wallet.address === parameters[side].owner) ? undefined : wallet.address;
    for (const side of SIDES) checkLiveRoles(parameters[side], paths[side], deployer);
  }
  for (const side of SIDES) {
    await checkEvm(nodes[side], wallet.address);
    await checkTokens(nodes[side], parameters[side].tokens);
  }

  const chains = onBothSides((side) => ({ node: nodes[side], owner: parameters[side].owner }));
  const { targets, ...records } = await openRecords(options, [chains.ethereum, chains.goliath]);
  const bridge = onBothSides((side) => ({
    ...(targets[SIDES.indexOf(side)] as DeployTarget),
    parameters: parameters[side],
  }));
  return { options, wallet, ...records, bridge, targets: sides.map((side) => bridge[side]) };
}

/** The rest of the file may still be as it was shipped. */
function readOwner(path: string): string {
  try {
    return readJsonFile(path, z.object({ owner: roleField })).owner;
  } catch (error) {
    const problem = existsSync(path) ? (error as Error).message : "The XCN contracts need an owner";
    throw new ConfigError(`${problem}. Name one with --owner`);
  }
}

async function openForXcn(options: RunOptions, wallet: Wallet): Promise<DeployRun> {
  const network = NETWORKS[options.networks[0]];
  const owner = options.owner ?? readOwner(parametersPath(options.parametersDirectory, network.name));
  const node = await connectNode(network, options.environment.rpcUrl(network));
  if (!node.isLocal) {
    checkLiveAccount("DEPLOYER_PRIVATE_KEY", wallet.address);
    checkLiveAccount("owner", owner);
  }
  await checkEvm(node, wallet.address);
  return { options, wallet, ...(await openRecords(options, [{ node, owner }])) };
}

/** Reads the settings that the run's tags need, and checks them against the chains. */
export async function openRun(options: RunOptions): Promise<DeployRun> {
  const wallet = new Wallet(options.environment.deployerKey());
  return await (options.tags?.includes(BRIDGE_TAG) === false ? openForXcn : openForBridge)(options, wallet);
}
