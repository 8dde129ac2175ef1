import { concat, Interface, type InterfaceAbi } from "ethers";

import { BridgedToken__factory, BridgeLock__factory, BridgeMint__factory } from "../../typechain-types";
import { CHAINS } from "../sdk/chains";
import { type BridgedChain, defaultChainOf, type PerChain } from "./bridged-chains";
import type { ChainParameters, TokenParameters } from "./chain-parameters";

/** A contract that is to be deployed. */
export interface Creation {
  contract: string;
  args: unknown[];
  initCode: string;
}

export function creationOf(
  contract: string,
  { abi, bytecode }: { abi: InterfaceAbi; bytecode: string },
  args: unknown[],
): Creation {
  return { contract, args, initCode: concat([bytecode, new Interface(abi).encodeDeploy(args)]) };
}

/** A chain's bridge, with every role as its parameters say but the owner's: `firstOwner` wires it, then hands over. */
export function bridgeCreation(
  side: BridgedChain,
  parameters: PerChain<ChainParameters>,
  firstOwner: string,
): Creation {
  const { guardian, treasury, attesters, threshold } = parameters[side] as ChainParameters;
  const setup = {
    localChain: CHAINS[side].kind,
    defaultChain: CHAINS[defaultChainOf(side)].kind,
    lastRouteId: 0,
    owner: firstOwner,
    guardian,
    treasury,
    attesters,
    threshold,
  };
  return side === "ethereum"
    ? creationOf("BridgeLock", BridgeLock__factory, [setup])
    : creationOf("BridgeMint", BridgeMint__factory, [setup, parameters.ethereum.chainId]);
}

export function bridgedTokenCreation({ name, symbol, decimals }: TokenParameters, bridge: string): Creation {
  return creationOf("BridgedToken", BridgedToken__factory, [name, symbol, decimals, bridge]);
}
