import { computeAddress, type InterfaceAbi } from "ethers";

import { newBridgeState, readBridgeState } from "../deployment/bridge-state";
import {
  type BridgedChain,
  chainEntries,
  mapChains,
  mapChainsInTurn,
  type OptionalSpoke,
  otherChains,
  type PerChain,
} from "../deployment/bridged-chains";
import type { ChainParameters } from "../deployment/chain-parameters";
import { bridgeCreation, bridgedTokenCreation, type Creation, creationOf } from "../deployment/creations";
import { type DevelopmentRole, ROLE_KEYS, USER_KEYS } from "../deployment/development-keys";
import { developmentParameters } from "../deployment/development-parameters";
import { type ParameterFiles, parseParameters } from "../deployment/parameters";
import { type BridgeSurvey, planWiring } from "../deployment/wiring";
import type { ChainDeployment, Deployment } from "../sdk/deployment";
import type { LocalChain } from "../simulator/local-chain";
import type { RealisticOption } from "../simulator/realism";
import { DEVNET_ADDRESSES, madeUpAddress } from "./addresses";
import { ChainBuilder } from "./chain-builder";
import { placeMulticall } from "./multicall";
import { type LocalNode, type LocalNodes, makeRealistic, startNodes } from "./nodes";
import { placeOriginalTokens } from "./original-tokens";

export interface BridgeChainsOptions {
  /** `["base"]` adds chain 8453, with bridged ETH, USDC and XCN, and forward routes to and from Goliath. */
  with?: readonly OptionalSpoke[];
  /** Default: 0, which picks a free port. */
  ethereumPort?: number;
  goliathPort?: number;
  basePort?: number;
  /** Empty chains in place of the usual ones, with their development methods and accounts. They are closed with the rest. */
  nodes?: Partial<PerChain<LocalNode>>;
  /** Addresses, in any order. Default: the devnet's one attester. */
  attesters?: string[];
  threshold?: number;
  /**
   * Changes the devnet's parameters, in place, before they are applied. They have the shape of the parameter files.
   *
   * @example ({ goliath }) => { goliath.reserve = "500"; goliath.tokens.USDC.rateLimit.amount = "100"; }
   */
  parameters?: (files: ParameterFiles) => void;
  /** Builds to deploy in place of today's, by the contract's name, such as an earlier release's. */
  contracts?: Record<string, { abi: InterfaceAbi; bytecode: string }>;
  /** Gives Goliath its real delays and limits, once the bridge is wired. */
  realistic?: RealisticOption;
}

export interface BridgeChains {
  deployment: Deployment;
  /** Unless it is realistic, a chain mines each transaction at once, and no block otherwise. */
  ethereum: LocalChain;
  goliath: LocalChain;
  base?: LocalChain;
  /** Users with no role. Each has ETH, USDC and XCN on Ethereum, gas on each spoke, and nothing bridged. */
  accounts: { address: string; privateKey: string }[];
  /** Private keys, with gas on every chain. */
  keys: Record<DevelopmentRole, string>;
  close(): Promise<void>;
}

const OWNER = computeAddress(ROLE_KEYS.owner);

function chooseParameters(options: BridgeChainsOptions): PerChain<ChainParameters> {
  const files = developmentParameters(options.with);
  for (const file of Object.values(files)) {
    file.attesters = [...(options.attesters ?? file.attesters)];
    file.threshold = options.threshold ?? file.threshold;
  }
  options.parameters?.(files);
  return parseParameters(files);
}

type PlacedBridge = BridgeSurvey & { builder: ChainBuilder; described: ChainDeployment };

async function wire(bridges: PerChain<PlacedBridge>, parameters: PerChain<ChainParameters>): Promise<void> {
  const read = async (side: PlacedBridge): Promise<void> => {
    side.state = await readBridgeState(side.name, side.bridge, side.builder.reader, parameters);
  };
  const entries = chainEntries(bridges);
  // Forward routes depend on the versions, which another build of the contracts may change.
  if (entries.length > 2) for (const [, side] of entries) await read(side);

  // The chains take turns, because a route opens only once its destination accepts it.
  for (let next = entries.shift(); next; next = entries.shift()) {
    const [name, side] = next;
    const { calls, waiting } = planWiring(side, ...otherChains(bridges, name));
    for (const call of calls) await side.builder.send(call);
    if (waiting.length > 0) entries.push(next);
    if (calls.length > 0 && entries.length > 0) await read(side);
  }
}

async function buildBridge(
  nodes: LocalNodes,
  parameters: PerChain<ChainParameters>,
  users: string[],
  contracts: BridgeChainsOptions["contracts"] = {},
): Promise<Deployment> {
  const built = (creation: Creation): Creation => {
    const build = contracts[creation.contract];
    return build ? creationOf(creation.contract, build, creation.args) : creation;
  };
  const place = async ({ chain, url }: LocalNode, name: BridgedChain): Promise<PlacedBridge> => {
    const own = parameters[name] as ChainParameters;
    const { chainId, bridge, tokens: known } = DEVNET_ADDRESSES[name];
    const builder = new ChainBuilder(chain, chainId, OWNER);
    await placeMulticall(builder, name);
    if (name === "ethereum") await placeOriginalTokens(builder, own.tokens, users);
    const startBlock = await builder.place(bridge, built(bridgeCreation(name, parameters, OWNER)));

    const tokens = { ...known };
    for (const token of own.tokens.filter(({ address }) => address === undefined)) {
      const address = (tokens[token.symbol] ??= madeUpAddress(name, token.symbol));
      await builder.place(address, built(bridgedTokenCreation(token, bridge)));
    }
    const described = { chainId, rpc: url, bridge, tokens, startBlock };
    return { name, bridge, tokens, parameters: own, state: newBridgeState(own, OWNER), builder, described };
  };

  const bridges = await mapChainsInTurn(nodes, place);
  await wire(bridges, parameters);
  return mapChains(bridges, ({ described }) => described);
}

/** Starts the chains in this process, with the bridge wired at the public mainnet addresses, and no relayer. */
export async function startBridgeChains(options: BridgeChainsOptions = {}): Promise<BridgeChains> {
  const parameters = chooseParameters(options);
  const nodes = await startNodes(
    { ethereum: options.ethereumPort, goliath: options.goliathPort, base: options.basePort },
    options.with,
    options.nodes,
  );
  try {
    const accounts = USER_KEYS.map((privateKey) => ({ address: computeAddress(privateKey), privateKey }));
    const users = accounts.map(({ address }) => address);
    const deployment = await buildBridge(nodes, parameters, users, options.contracts);
    if (options.realistic) await makeRealistic(nodes.goliath.chain, options.realistic);
    return {
      deployment,
      ...mapChains(nodes, ({ chain }) => chain),
      accounts,
      keys: { ...ROLE_KEYS },
      close: () => nodes.close(),
    };
  } catch (error) {
    await nodes.close();
    throw error;
  }
}
