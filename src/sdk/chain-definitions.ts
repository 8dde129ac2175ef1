import type { Hex } from "../amounts";
import { XCN_RPC_DECIMALS } from "../amounts/units";
import { CHAIN_NAMES, type ChainName, CHAINS } from "./chains";
import { type Network, PUBLIC_MAINNET, PUBLIC_TESTNET } from "./deployment";
import { chainOf, checkedDeployment, type NetworkChain } from "./network";
import { withRpcBalances } from "./viem-formatter";

/** The part of viem's `Chain` that a wallet needs. */
export interface ChainDefinition {
  id: number;
  name: string;
  nativeCurrency: { name: string; symbol: string; decimals: number };
  rpcUrls: { default: { http: readonly string[] } };
  blockExplorers?: { default: { name: string; url: string } };
  contracts?: { multicall3?: { address: Hex } };
  testnet?: boolean;
}

/** The parameter of `wallet_addEthereumChain` (EIP-3085). */
export interface AddEthereumChainParameter {
  chainId: Hex;
  chainName: string;
  nativeCurrency: ChainDefinition["nativeCurrency"];
  rpcUrls: string[];
  blockExplorerUrls?: string[];
}

// Wallets and libraries see XCN only over JSON-RPC, where it has 18 decimals.
const XCN = { name: "Onyxcoin", symbol: "XCN", decimals: XCN_RPC_DECIMALS } as const;

const MULTICALL3 = "0x88b4BC8e5bd74327B5456466F3f30143986cC1f9";

/** Goliath, as a viem chain. */
export const goliath = {
  id: PUBLIC_MAINNET.goliath.chainId,
  name: "Goliath",
  nativeCurrency: XCN,
  rpcUrls: { default: { http: [PUBLIC_MAINNET.goliath.rpc] } },
  blockExplorers: { default: { name: "Goliath Explorer", url: "https://explorer.goliath.net" } },
  contracts: { multicall3: { address: MULTICALL3 } },
  ...withRpcBalances(MULTICALL3),
} as const satisfies ChainDefinition;

/** Goliath's testnet, as a viem chain. */
export const goliathTestnet = {
  id: PUBLIC_TESTNET.goliath.chainId,
  name: "Goliath Testnet",
  nativeCurrency: XCN,
  rpcUrls: { default: { http: [PUBLIC_TESTNET.goliath.rpc] } },
  blockExplorers: { default: { name: "Goliath Explorer", url: "https://testnet.explorer.goliath.net" } },
  testnet: true,
} as const satisfies ChainDefinition;

/** Multicall3's address on the public chains other than Goliath, and on the devnet's copies of them. */
const USUAL_MULTICALL3 = "0xcA11bde05977b3631167028862bE2a173976CA11";
const CHAINS_WITH_USUAL_MULTICALL3 = [1, 56, 137, 8453, 42_161, 84_532, 11_155_111];

export type ViemChains = Record<"ethereum" | "goliath", ChainDefinition> & Partial<Record<ChainName, ChainDefinition>>;

/**
 * A network's chains for viem and wagmi, with that network's RPC URLs.
 *
 * @example const { ethereum, goliath } = toViemChains(devnet);
 */
export function toViemChains(network: Network): ViemChains {
  const names = CHAIN_NAMES.filter((name) => checkedDeployment(network)[name]);
  return Object.fromEntries(
    names.map((name) => [name, toViemChain(chainOf(network, CHAINS[name].kind))]),
  ) as ViemChains;
}

export function toViemChain({ name, chainId: id, rpc }: NetworkChain): ChainDefinition {
  const rpcUrls = { default: { http: [rpc] } };
  const known: ChainDefinition | undefined = [goliath, goliathTestnet].find((chain) => chain.id === id);
  // Another node may be a devnet's, whose transactions the public explorer does not have.
  if (known) return known.rpcUrls.default.http.includes(rpc) ? known : { ...known, rpcUrls, blockExplorers: undefined };
  const { coin } = CHAINS[name];
  return {
    id,
    name: name.replace(/^./, (first) => first.toUpperCase()),
    nativeCurrency: { name: coin, symbol: coin, decimals: 18 },
    rpcUrls,
    ...(CHAINS_WITH_USUAL_MULTICALL3.includes(id) && { contracts: { multicall3: { address: USUAL_MULTICALL3 } } }),
  };
}

/** @example await ethereum.request({ method: "wallet_addEthereumChain", params: [toAddEthereumChainParameter(goliath)] }); */
export function toAddEthereumChainParameter(chain: ChainDefinition): AddEthereumChainParameter {
  return {
    chainId: `0x${chain.id.toString(16)}`,
    chainName: chain.name,
    nativeCurrency: { ...chain.nativeCurrency },
    rpcUrls: [...chain.rpcUrls.default.http],
    // Wallets refuse an empty list.
    ...(chain.blockExplorers && { blockExplorerUrls: [chain.blockExplorers.default.url] }),
  };
}
