import { GOLIATH_CHAIN_IDS } from "../amounts/goliath-facts";
import type { ChainName } from "./chains";

/** The bridge on one chain. */
export interface ChainDeployment {
  chainId: number;
  rpc: string;
  bridge: string;
  /** ERC-20 addresses by symbol. The chain's coin is not listed. */
  tokens: Record<string, string>;
  /** The block in which the bridge was deployed. Nothing before it needs to be read. */
  startBlock?: number;
}

/** A deployment's description: what `devnet.json` and the deploy scripts' output hold. */
export type Deployment = Partial<Record<ChainName, ChainDeployment>> & {
  /** The REST API's base URL, ending in `/api/v1`. */
  api?: string;
  ethereum: ChainDeployment;
  goliath: ChainDeployment;
};

/** The public Goliath bridge by name, or any deployment of this package's contracts. */
export type Network = "mainnet" | "testnet" | Deployment;

/** The public Goliath bridge, which others operate with their own contracts. The devnet borrows its addresses. */
export const PUBLIC_MAINNET = {
  api: "https://bridge.goliath.net/api/v1",
  ethereum: {
    chainId: 1,
    rpc: "https://ethereum-rpc.publicnode.com",
    bridge: "0xA9FD64B5095d626F5A3A67e6DB7FB766345F8092",
    tokens: { USDC: "0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48", XCN: "0xA2cd3D43c775978A96BdBf12d733D5A1ED94fb18" },
  },
  goliath: {
    chainId: GOLIATH_CHAIN_IDS.mainnet,
    rpc: "https://rpc.goliath.net",
    bridge: "0x1D14AE13Ca030eB5e9e2857E911Af515cF5fffF2",
    tokens: { ETH: "0x9253587505c3B7E7b9DEE118AE1AcB53eEC0E4b6", USDC: "0xC8410270bb53f6c99A2EFe6eD3686a8630Efe22B" },
  },
} as const satisfies Deployment;

/** The public bridge between Sepolia and Goliath's testnet. The address of its API is unpublished. */
export const PUBLIC_TESTNET = {
  ethereum: {
    chainId: 11_155_111,
    rpc: "https://ethereum-sepolia-rpc.publicnode.com",
    bridge: PUBLIC_MAINNET.ethereum.bridge,
    tokens: { USDC: "0x1c7D4B196Cb0C7B01d743Fbc6116a902379C7238", XCN: "0x7a8adc542A35c93da263A188367F4bF4c445B8E9" },
  },
  goliath: {
    chainId: GOLIATH_CHAIN_IDS.testnet,
    rpc: "https://rpc.testnet.goliath.net",
    bridge: "0x2c1d218B5a97a26D144ffd12d5C813590f93FFEB",
    tokens: { ETH: "0xEd02AA7dd3f105EDab8702D859781CAfF111324b", USDC: "0x4BE65Dce1D79B8728485B759eE06cC8053E824F4" },
  },
} as const satisfies Deployment;

/** The description that a network stands for. */
export function deploymentOf(network: Network): Deployment {
  if (network === "mainnet") return PUBLIC_MAINNET;
  return network === "testnet" ? PUBLIC_TESTNET : network;
}
