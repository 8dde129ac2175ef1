import { dataSlice, getAddress, id } from "ethers";

import type { BridgedChain } from "../deployment/bridged-chains";
import { BASE_CHAIN_ID } from "../deployment/networks";
import { type ChainDeployment, PUBLIC_MAINNET } from "../sdk/deployment";

/** An address that has no key and no contract on any public chain. */
export function madeUpAddress(chain: BridgedChain, name: string): string {
  return getAddress(dataSlice(id(`goliath-bridge devnet: ${name} on ${chain}`), 12));
}

/** Where the devnet puts its contracts. The public bridge is not on Base, so only USDC has a public address there. */
export const DEVNET_ADDRESSES: Record<BridgedChain, Pick<ChainDeployment, "chainId" | "bridge" | "tokens">> = {
  ethereum: PUBLIC_MAINNET.ethereum,
  goliath: PUBLIC_MAINNET.goliath,
  base: {
    chainId: BASE_CHAIN_ID,
    bridge: madeUpAddress("base", "BridgeMint"),
    tokens: { USDC: "0x833589fCD6eDb6E08f4c7C32D4f71b54bdA02913" },
  },
};
