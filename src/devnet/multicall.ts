import { creationOf } from "../deployment/creations";
import type { BothSides, SideName } from "../deployment/parameters";
import { goliath } from "../sdk/chain-definitions";
import type { ChainBuilder } from "./chain-builder";
import { multicall3 } from "./multicall.generated";

const PUBLIC_ADDRESSES: BothSides<string> = {
  ethereum: "0xcA11bde05977b3631167028862bE2a173976CA11",
  goliath: goliath.contracts.multicall3.address,
};

/** Puts a Multicall3 where viem and wagmi look for the public one. */
export async function placeMulticall(builder: ChainBuilder, side: SideName): Promise<void> {
  await builder.place(PUBLIC_ADDRESSES[side], creationOf("Multicall3", multicall3, []));
}
