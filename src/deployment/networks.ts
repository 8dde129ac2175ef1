import { type Deployment, PUBLIC_MAINNET, PUBLIC_TESTNET } from "../sdk/deployment";
import type { BothSides, BridgedChain, SideName } from "./bridged-chains";

export const BASE_CHAIN_ID = 8453;

/** The networks that are bridged to each other, by the name that their description has. */
export const PAIRS = {
  mainnet: { ethereum: "ethereum", goliath: "goliath" },
  testnet: { ethereum: "sepolia", goliath: "goliathTestnet" },
} as const satisfies Record<string, BothSides<string>>;

export type PairName = keyof typeof PAIRS;
export type NetworkName = (typeof PAIRS)[PairName][SideName] | "base";

export interface NetworkFacts {
  name: NetworkName;
  pair: PairName;
  side: BridgedChain;
  chainId: number;
  /** The environment variable that holds the operator's RPC URL. */
  urlVariable: string;
  /** An endpoint that needs no key, and so can be published. */
  publicRpc: string;
}

function facts(pair: PairName, side: SideName, urlVariable: string): NetworkFacts {
  const { chainId, rpc }: Deployment[SideName] = (pair === "mainnet" ? PUBLIC_MAINNET : PUBLIC_TESTNET)[side];
  return { name: PAIRS[pair][side], pair, side, chainId, urlVariable, publicRpc: rpc };
}

export const NETWORKS: Record<NetworkName, NetworkFacts> = {
  ethereum: facts("mainnet", "ethereum", "ETHEREUM_RPC_URL"),
  goliath: facts("mainnet", "goliath", "GOLIATH_RPC_URL"),
  sepolia: facts("testnet", "ethereum", "SEPOLIA_RPC_URL"),
  goliathTestnet: facts("testnet", "goliath", "GOLIATH_TESTNET_RPC_URL"),
  base: {
    name: "base",
    pair: "mainnet",
    side: "base",
    chainId: BASE_CHAIN_ID,
    urlVariable: "BASE_RPC_URL",
    publicRpc: "https://mainnet.base.org",
  },
};

/** A pair's networks, and those of the spokes that can join it. */
export function networksOf(pair: PairName): NetworkFacts[] {
  return Object.values(NETWORKS).filter((network) => network.pair === pair);
}

export function isNetworkName(name: string): name is NetworkName {
  return Object.hasOwn(NETWORKS, name);
}
