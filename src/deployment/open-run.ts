import { existsSync } from "node:fs";
import { join, resolve } from "node:path";

import { Wallet } from "ethers";
import { z } from "zod";

import type { Environment } from "../files/environment";
import { readJsonFile } from "../files/read-json";
import { ConfigError } from "../files/read-text";
import { BRIDGE_TAG } from "./bridge-job";
import {
  mapChains,
  mapChainsInTurn,
  OPTIONAL_SPOKES,
  type OptionalSpoke,
  otherChains,
  type PerChain,
} from "./bridged-chains";
import { checkEvm, checkTokens } from "./check-chain";
import { checkLiveAccount, checkLiveRoles } from "./check-roles";
import { type ChainNode, connectNode } from "./connect-node";
import { localDirectory } from "./deploy-folders";
import { type BridgeTarget, checkRecord, type DeployTarget } from "./deploy-target";
import { DeploymentError } from "./deployment-error";
import { takeLock } from "./lock";
import { type NetworkFacts, type NetworkName, NETWORKS, networksOf, PAIRS } from "./networks";
import { roleField } from "./parameter-fields";
import { type ChainParameters, readParameters } from "./parameters";
import { NetworkRecord, recordPath } from "./record";
import type { SenderOptions } from "./step-sender";

export interface RunOptions extends SenderOptions {
  /** The networks that it sends to: one, or both of a pair, which then stand for every chain of their deployment. */
  networks: [NetworkName, ...NetworkName[]];
  /** Spokes to add to the deployment. One that has a record, or that the run sends to, is part of it anyway. */
  with?: OptionalSpoke[];
  /** Without the bridge's tag, a run needs nothing of Ethereum's. Default: all. */
  tags?: string[];
  /** For a run without the bridge's tag. Default: the owner in Goliath's parameter file. */
  owner?: string;
  environment: Environment;
  /** Holds `<network>.json` for each network of the deployment. */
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
  /** The networks that it sends to. */
  targets: DeployTarget[];
  /** Absent in a run without the bridge's tag. */
  bridge?: PerChain<BridgeTarget>;
  wallet: Wallet;
  /** Where this run's records go. */
  directory: string;
  close(): void;
}

export function parametersPath(directory: string, network: NetworkName): string {
  return join(directory, `${network}.json`);
}

function directoryFor({ recordsDirectory }: RunOptions, { isLocal }: ChainNode): string {
  return isLocal ? localDirectory(resolve(recordsDirectory)) : resolve(recordsDirectory);
}

/** Takes the pair's lock, and opens the nodes' records. */
async function openRecords(
  options: RunOptions,
  chains: [Omit<DeployTarget, "record">, ...Omit<DeployTarget, "record">[]],
): Promise<Pick<DeployRun, "targets" | "directory" | "close">> {
  const [{ node }] = chains;
  const directory = directoryFor(options, node);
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

function refuseMixedNodes(first: ChainNode, second: ChainNode): void {
  if (first.isLocal === second.isLocal) return;
  const [local, live] = first.isLocal ? [first, second] : [second, first];
  throw new DeploymentError(
    `${local.network.urlVariable} leads to a development node and ${live.network.urlVariable} to a live one: ` +
      "use two of one kind",
  );
}

function checkChainId({ chainId }: ChainParameters, { name, chainId: expected }: NetworkFacts, path: string): void {
  if (chainId !== expected) throw new ConfigError(`${path}: chainId: ${name} is chain ${expected}, not ${chainId}`);
}

/** The deployment's networks. `directory` is where its records are, once that is known. */
export function chooseChains(
  options: Pick<RunOptions, "networks" | "with">,
  directory?: string,
): PerChain<NetworkFacts> {
  const { pair } = NETWORKS[options.networks[0]];
  const networks: PerChain<NetworkFacts> = {
    ethereum: NETWORKS[PAIRS[pair].ethereum],
    goliath: NETWORKS[PAIRS[pair].goliath],
  };
  for (const spoke of OPTIONAL_SPOKES) {
    const network = networksOf(pair).find(({ side }) => side === spoke);
    const isAskedFor = options.with?.includes(spoke) === true;
    if (network === undefined) {
      if (isAskedFor) throw new ConfigError(`--with: ${pair} has no network for ${spoke}`);
      continue;
    }
    const isRecorded = directory !== undefined && existsSync(recordPath(directory, network));
    if (isAskedFor || isRecorded || options.networks.includes(network.name)) networks[spoke] = network;
  }
  return networks;
}

interface ChainSettings {
  network: NetworkFacts;
  url: string;
  path: string;
  parameters: ChainParameters;
}

function readChainSettings(options: RunOptions, networks: PerChain<NetworkFacts>): PerChain<ChainSettings> {
  const chains = mapChains(networks, (network) => ({
    network,
    url: options.environment.rpcUrl(network),
    path: parametersPath(options.parametersDirectory, network.name),
  }));
  const all = readParameters(mapChains(chains, ({ path }) => path));
  return mapChains(chains, (chain, name) => {
    const parameters = all[name] as ChainParameters;
    checkChainId(parameters, chain.network, chain.path);
    return { ...chain, parameters };
  });
}

/** Checks every chain: nothing should be spent on one if another cannot carry the bridge. */
async function openForBridge(options: RunOptions, wallet: Wallet): Promise<DeployRun> {
  if (options.owner !== undefined) throw new ConfigError("--owner is for --tags xcn: a bridge's is in its parameters");
  // A fault in the settings is reported before any node is asked. Ethereum's node then says which records count.
  const { ethereum } = readChainSettings(options, chooseChains(options));
  const home = await connectNode(ethereum.network, ethereum.url);
  const settings = readChainSettings(options, chooseChains(options, directoryFor(options, home)));
  const chains = await mapChainsInTurn(settings, async (chain, name) => {
    const node = name === "ethereum" ? home : await connectNode(chain.network, chain.url);
    refuseMixedNodes(home, node);
    return { ...chain, node };
  });

  const all = Object.values(chains);
  const isSentTo = ({ network }: ChainNode): boolean =>
    options.networks.length > 1 || options.networks[0] === network.name;
  if (!home.isLocal) {
    checkLiveAccount("DEPLOYER_PRIVATE_KEY", wallet.address);
    const isOwner = all.some(({ node, parameters }) => isSentTo(node) && wallet.address === parameters.owner);
    for (const { parameters, path } of all) checkLiveRoles(parameters, path, isOwner ? undefined : wallet.address);
  }
  for (const { node, parameters } of all) {
    await checkEvm(node, wallet.address);
    await checkTokens(node, parameters.tokens);
  }

  const owned = mapChains(chains, ({ node, parameters }) => ({ node, owner: parameters.owner }));
  const { targets, ...records } = await openRecords(options, [owned.ethereum, ...otherChains(owned, "ethereum")]);
  const bridge = mapChains(chains, ({ node, parameters }) => ({
    ...(targets.find((target) => target.node === node) as DeployTarget),
    parameters,
  }));
  return { options, wallet, ...records, bridge, targets: Object.values(bridge).filter(({ node }) => isSentTo(node)) };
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
