import { Contract, type ContractRunner } from "ethers";

import type { BridgeLock } from "../../typechain-types";
import type { FeeRule } from "../amounts";
import { bridgeLockAbi } from "./abis.generated";
import { ChainKind } from "./chains";
import { faultOf } from "./node-faults";

/** What BridgeLock and BridgeMint have in common. */
export type BridgeContract = Omit<BridgeLock, "deposit" | "depositNative" | "logMetadata">;

/** The contracts' reasons for refusing a payout, by number. */
export const REFUSALS = [
  "None",
  "AlreadyFinalized",
  "UnknownNonce",
  "RouteClosed",
  "InvalidAmount",
  "InvalidRecipient",
  "ExceedsLedger",
  "Revoked",
] as const;

/** The contracts' reasons for holding a payout, by number. */
export const HOLD_REASONS = ["None", "RateLimited", "ShortReserve", "PayoutFailed"] as const;

/** One token between a bridge's chain and one other, as that bridge has it. The zero address is a chain's coin. */
export interface Route {
  /** The other chain's kind. */
  chain: number;
  token: string;
  decimals: number;
  remoteToken: string;
  remoteDecimals: number;
  locked: bigint;
  nextNonce: bigint;
  isOutboundOpen: boolean;
  isInboundOpen: boolean;
  feeRule: FeeRule;
}

/** Either bridge, for the calls that both answer. */
export function connectBridge(address: string, runner: ContractRunner | null): BridgeContract {
  return new Contract(address, bridgeLockAbi, runner) as unknown as BridgeContract;
}

/** The first version of the contracts that has forward routes and `correctRoute`. */
export const FORWARDING_VERSION = 2;

/** Version 1 has no `getIdentity`, so the call reverts. A node's failure is thrown, never taken for that. */
export async function readVersion(bridge: BridgeContract, blockTag: number | "latest" = "latest"): Promise<number> {
  try {
    return Number((await bridge.getIdentity({ blockTag })).version);
  } catch (error) {
    if (faultOf(error) === "reverted") return 1;
    throw error;
  }
}

/** A route, or undefined if the bridge does not list it. */
export async function readRoute(
  bridge: BridgeContract,
  chain: number,
  token: string,
  blockTag: number | "latest" = "latest",
): Promise<Route | undefined> {
  const route = await bridge.routes(chain, token, { blockTag });
  if (route.nextNonce === 0n) return undefined;
  const { remoteToken, locked, nextNonce, isOutboundOpen, isInboundOpen, minFee, minAmount } = route;
  return {
    chain,
    token,
    decimals: Number(route.decimals),
    remoteToken,
    remoteDecimals: Number(route.remoteDecimals),
    locked,
    nextNonce,
    isOutboundOpen,
    isInboundOpen,
    feeRule: { feeBps: Number(route.feeBps), minFee, minAmount, step: 10n ** route.dustDecimals },
  };
}

/** Every route that the bridge lists. */
export async function readRoutes(bridge: BridgeContract, blockTag: number | "latest" = "latest"): Promise<Route[]> {
  const keys = await bridge.getRouteKeys({ blockTag });
  const routes = await Promise.all(keys.map(({ chain, token }) => readRoute(bridge, Number(chain), token, blockTag)));
  return routes.filter((route) => route !== undefined);
}

/** The route to Ethereum of a forward route's token. It keeps the ledger for both, and names the first leg's payout. */
export function routeHomeOf<Listed extends Route>(routes: readonly Listed[], { token }: Route): Listed {
  const home = routes.find((route) => route.chain === (ChainKind.Eth as number) && route.token === token);
  if (home === undefined) throw new Error(`The node lists no route to ethereum for ${token}`);
  return home;
}
