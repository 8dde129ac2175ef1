import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import type { Chain } from "../chain/chain";
import { chainOptionsSchema, DEFAULT_CONFIRMATIONS } from "../chain/chain-config";
import { checkBridge } from "../chain/check-bridge";
import { Topology } from "../chain/topology";
import { type ChainNode, connectNode } from "../deployment/connect-node";
import { localDirectory } from "../deployment/deploy-folders";
import { type NetworkFacts, NETWORKS } from "../deployment/networks";
import type { Environment } from "../files/environment";
import { ConfigError } from "../files/read-text";
import { shortPath } from "../files/short-path";
import { type BridgeContract, connectBridge } from "../sdk/bridge-contract";
import { CHAIN_NAMES, type ChainName, CHAINS } from "../sdk/chains";
import type { Deployment } from "../sdk/deployment";
import { RpcError } from "../sdk/errors";
import { chainOf, type NetworkChain } from "../sdk/network";
import { type ChosenDeployment, howToStartDevnet } from "./find-deployment";
import type { Terminal } from "./terminal";

/** One chain's bridge, behind a node that has shown the right chain id and contract. */
export interface BridgeEnd extends ChainNode {
  name: ChainName;
  /** Its `rpc` is the URL in use, which may hold a secret. */
  described: NetworkChain;
  bridge: BridgeContract;
  /** The relayer's view of the chain, for logs and headers. */
  chain: Chain;
}

/** Where a chain's node is. `network.urlVariable` says where that URL came from, for errors. */
export interface Endpoint {
  network: NetworkFacts;
  url: string;
}

/** A node that allows less refuses, and the reader then asks for half. */
const MAX_LOG_RANGE = 100_000;
const RPC_TIMEOUT_MS = 60_000;
const CATCH_UP_MS = 30_000;

/** The operator's RPC variable for the chain, or else the description's URL. */
export function endpointOf(
  { deployment, hasOwnUrls, path }: ChosenDeployment,
  side: ChainName,
  environment: Environment,
): Endpoint {
  const { chainId, rpc } = chainOf(deployment, CHAINS[side].kind);
  const known = Object.values(NETWORKS).find((network) => network.side === side && network.chainId === chainId);
  if (known !== undefined && !hasOwnUrls && environment.optional(known.urlVariable) !== undefined) {
    return { network: known, url: environment.rpcUrl(known) };
  }
  const urlVariable = `${side}.rpc in ${shortPath(path)}`;
  // A chain that `deploy` has no network for goes by its own name.
  const facts = known ?? ({ name: side, side, pair: "mainnet", publicRpc: rpc } as NetworkFacts);
  return { network: { ...facts, chainId, urlVariable }, url: rpc };
}

/** Contacts nothing. */
export function topologyOf(deployment: Deployment): Topology {
  const chains = CHAIN_NAMES.filter((name) => deployment[name]).map((name) => {
    const options = { maxLogRange: MAX_LOG_RANGE, confirmations: DEFAULT_CONFIRMATIONS[name] ?? 1 };
    return [name, chainOptionsSchema.parse(options)] as const;
  });
  return new Topology({ deployment, chains: Object.fromEntries(chains), rpcTimeoutMs: RPC_TIMEOUT_MS });
}

/** `moving`: a chain whose bridge is being replaced, so that the others may be paired with its successor already. */
export async function openEnd(
  chosen: ChosenDeployment,
  { network, url }: Endpoint,
  topology: Topology,
  terminal: Terminal,
  moving?: ChainName,
): Promise<BridgeEnd> {
  const name = network.side;
  const node = await connectNode(network, url).catch((error: Error) => {
    const isStopped = chosen.isDevnet && error.message.includes("ECONNREFUSED");
    throw isStopped
      ? new ConfigError(`The devnet of ${shortPath(chosen.path)} is not running. ${howToStartDevnet(terminal)}`)
      : error;
  });
  const directory = dirname(chosen.path);
  if (!node.isLocal && (chosen.isDevnet || directory === localDirectory(directory))) {
    throw new ConfigError(
      `${network.urlVariable} leads to a live node, but ${shortPath(chosen.path)} is for local ones`,
    );
  }
  const chain = topology.get(name);
  await checkBridge({ peersOf: () => topology.peersOf(name).filter((peer) => peer.name !== moving) }, chain);
  const described = { ...chainOf(chosen.deployment, CHAINS[name].kind), rpc: url };
  return { ...node, name, described, chain, bridge: connectBridge(described.bridge, node.provider) };
}

/** Waits for a node that is behind what has been seen elsewhere, as one of several behind a URL can be. */
export async function catchUp(
  { network }: { network: NetworkFacts },
  what: string,
  isThere: () => Promise<boolean>,
): Promise<void> {
  const deadlineMs = Date.now() + CATCH_UP_MS;
  while (!(await isThere())) {
    if (Date.now() > deadlineMs) {
      throw new RpcError(`The node at ${network.urlVariable} has not reached ${what}. Run again later`, "RPC_FAILED");
    }
    await sleep(250);
  }
}
