import { Interface } from "ethers";

import { bridgeLockAbi, bridgeMintAbi } from "../sdk/abis.generated";

type FunctionName = Extract<(typeof bridgeLockAbi)[number], { type: "function" }>["name"] | "addForwardRoute";

/** Both bridges share the functions that configure them, but for those of forward routes. */
const bridgeInterface = new Interface([
  ...bridgeLockAbi,
  ...bridgeMintAbi.filter((entry) => entry.type === "function" && entry.name === "addForwardRoute"),
]);

/** A transaction that configures a bridge. */
export interface BridgeCall {
  /** What it does, for people, such as `Set USDC's fees`. */
  summary: string;
  to: string;
  data: string;
  /** With 18 decimals on either chain. */
  valueRpc: bigint;
  /** For pricing a run: a call cannot be estimated before the ones that it builds on are mined. */
  gasAllowance: bigint;
  /** It takes a role from those who have it. */
  replacesRole?: boolean;
  /** It changes what a route was added with. */
  isCorrection?: boolean;
}

const GAS_ALLOWANCES: Partial<Record<FunctionName, bigint>> = {
  addRoute: 300_000n,
  addForwardRoute: 300_000n,
  correctRoute: 300_000n,
  setChain: 180_000n,
};
const USUAL_GAS_ALLOWANCE = 110_000n;

export function bridgeCall(to: string, summary: string, name: FunctionName, args: unknown[] = []): BridgeCall {
  const data = bridgeInterface.encodeFunctionData(name, args);
  return { summary, to, data, valueRpc: 0n, gasAllowance: GAS_ALLOWANCES[name] ?? USUAL_GAS_ALLOWANCE };
}
