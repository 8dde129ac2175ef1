import { createBridge, type Deployment, toViemChains } from "goliath-bridge";
import { createConfig, http, injected } from "wagmi";

/** The devnet's description, which `npm run example` fills in. For the public bridge, put `"mainnet"` in its place. */
declare const NETWORK: Deployment;

export const bridge = createBridge({ network: NETWORK });

const { ethereum, goliath } = toViemChains(NETWORK);

export const config = createConfig({
  chains: [ethereum, goliath],
  connectors: [injected()],
  transports: { [ethereum.id]: http(), [goliath.id]: http() },
});
