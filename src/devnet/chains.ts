import { computeAddress, type InterfaceAbi } from "ethers";

import { newBridgeState, readBridgeState } from "../deployment/bridge-state";
import { bridgeCreation, bridgedTokenCreation, type Creation, creationOf } from "../deployment/creations";
import { type DevelopmentRole, ROLE_KEYS, USER_KEYS } from "../deployment/development-keys";
import { developmentParameters } from "../deployment/development-parameters";
import {
  type BothSides,
  type ChainParameters,
  otherSide,
  type ParameterFile,
  parseParameters,
  type SideName,
  SIDES,
} from "../deployment/parameters";
import { type BridgeSurvey, planWiring } from "../deployment/wiring";
import { type ChainDeployment, type Deployment, PUBLIC_MAINNET } from "../sdk/deployment";
import type { LocalChain } from "../simulator/local-chain";
import type { RealisticOption } from "../simulator/realism";
import { ChainBuilder } from "./chain-builder";
import { placeMulticall } from "./multicall";
import { type LocalNodes, makeRealistic, startNodes } from "./nodes";
import { placeOriginalTokens } from "./original-tokens";

export interface BridgeChainsOptions {
  /** Default: 0, which picks a free port. */
  ethereumPort?: number;
  goliathPort?: number;
  /** Addresses, in any order. Default: the devnet's one attester. */
  attesters?: string[];
  threshold?: number;
  /**
   * Changes the devnet's parameters, in place, before they are applied. They have the shape of the parameter files.
   *
   * @example ({ goliath }) => { goliath.reserve = "500"; goliath.tokens.USDC.rateLimit.amount = "100"; }
   */
  parameters?: (files: BothSides<ParameterFile>) => void;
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
  /** Users with no role. Each has ETH, USDC and XCN on Ethereum, XCN on Goliath, and nothing bridged. */
  accounts: { address: string; privateKey: string }[];
  /** Private keys, with gas on both chains. */
  keys: Record<DevelopmentRole, string>;
  close(): Promise<void>;
}

function chooseParameters(options: BridgeChainsOptions): BothSides<ChainParameters> {
  const files = developmentParameters();
  for (const side of SIDES) {
    files[side].attesters = [...(options.attesters ?? files[side].attesters)];
    files[side].threshold = options.threshold ?? files[side].threshold;
  }
  options.parameters?.(files);
  return parseParameters(files);
}

async function buildBridge(
  nodes: LocalNodes,
  parameters: BothSides<ChainParameters>,
  users: string[],
  contracts: BridgeChainsOptions["contracts"] = {},
): Promise<Deployment> {
  const owner = computeAddress(ROLE_KEYS.owner);
  const builders = {
    ethereum: new ChainBuilder(nodes.ethereum.chain, PUBLIC_MAINNET.ethereum.chainId, owner),
    goliath: new ChainBuilder(nodes.goliath.chain, PUBLIC_MAINNET.goliath.chainId, owner),
  };
  const built = (creation: Creation): Creation => {
    const build = contracts[creation.contract];
    return build ? creationOf(creation.contract, build, creation.args) : creation;
  };
  const placeBridge = async (side: SideName): Promise<ChainDeployment> => {
    const { chainId, bridge, tokens } = PUBLIC_MAINNET[side];
    const startBlock = await builders[side].place(bridge, built(bridgeCreation(side, parameters, owner)));
    return { chainId, rpc: nodes[side].url, bridge, tokens: { ...tokens }, startBlock };
  };

  for (const side of SIDES) await placeMulticall(builders[side], side);
  await placeOriginalTokens(builders.ethereum, parameters.ethereum.tokens, users);
  const deployment = { ethereum: await placeBridge("ethereum"), goliath: await placeBridge("goliath") };
  for (const token of parameters.goliath.tokens) {
    const address = deployment.goliath.tokens[token.symbol];
    if (address) await builders.goliath.place(address, built(bridgedTokenCreation(token, deployment.goliath.bridge)));
  }

  const newSide = (name: SideName): BridgeSurvey => ({
    ...deployment[name],
    name,
    parameters: parameters[name],
    state: newBridgeState(parameters[name], owner),
  });
  const sides = { ethereum: newSide("ethereum"), goliath: newSide("goliath") };
  // Ethereum has a second turn, because a route opens only once its destination accepts it.
  for (const [turn, name] of [...SIDES, "ethereum" as const].entries()) {
    const side = sides[name];
    for (const call of planWiring(side, sides[otherSide(name)]).calls) await builders[name].send(call);
    if (turn < SIDES.length) side.state = await readBridgeState(name, side.bridge, builders[name].reader, parameters);
  }
  return deployment;
}

/** Starts chains 1 and 327 in this process, with the bridge wired at the public mainnet addresses, and no relayer. */
export async function startBridgeChains(options: BridgeChainsOptions = {}): Promise<BridgeChains> {
  const parameters = chooseParameters(options);
  const nodes = await startNodes({ ethereum: options.ethereumPort, goliath: options.goliathPort });
  try {
    const accounts = USER_KEYS.map((privateKey) => ({ address: computeAddress(privateKey), privateKey }));
    const users = accounts.map(({ address }) => address);
    const deployment = await buildBridge(nodes, parameters, users, options.contracts);
    if (options.realistic) await makeRealistic(nodes.goliath.chain, options.realistic);
    return {
      deployment,
      ethereum: nodes.ethereum.chain,
      goliath: nodes.goliath.chain,
      accounts,
      keys: { ...ROLE_KEYS },
      close: () => nodes.close(),
    };
  } catch (error) {
    await nodes.close();
    throw error;
  }
}
