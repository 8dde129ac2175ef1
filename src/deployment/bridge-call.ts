import { Interface } from "ethers";

import { bridgeLockAbi } from "../sdk/abis.generated";

type FunctionName = Extract<(typeof bridgeLockAbi)[number], { type: "function" }>["name"];

/** Both bridges share the functions that configure them. */
export const bridgeInterface = new Interface(bridgeLockAbi);

/** A transaction that configures a bridge. */
export interface BridgeCall {
  /** What it does, for people, such as `Set USDC's fees`. */
  summary: string;
  to: string;
  data: string;
  /** With 18 decimals on either chain. */
  valueRpc: bigint;
}

export function bridgeCall(to: string, summary: string, name: FunctionName, args: unknown[] = []): BridgeCall {
  return { summary, to, data: bridgeInterface.encodeFunctionData(name, args), valueRpc: 0n };
}
