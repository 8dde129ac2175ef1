import type { BridgedChain } from "../deployment/bridged-chains";
import { creationOf } from "../deployment/creations";
import { goliath } from "../sdk/chain-definitions";
import type { ChainBuilder } from "./chain-builder";
import { multicall3 } from "./multicall.generated";

const USUAL_ADDRESS = "0xcA11bde05977b3631167028862bE2a173976CA11";

/** Puts a Multicall3 where viem and wagmi look for the public one. */
export async function placeMulticall(builder: ChainBuilder, chain: BridgedChain): Promise<void> {
  const address = chain === "goliath" ? goliath.contracts.multicall3.address : USUAL_ADDRESS;
  await builder.place(address, creationOf("Multicall3", multicall3, []));
}
