import type { ChainName } from "../sdk/chains";
import { defaultChainOf } from "./bridged-chains";

/** One token on one chain, with its route to one other. Amounts are in base units. */
export interface TokenParameters {
  symbol: string;
  decimals: number;
  /** Zero for the chain's coin. Absent for a bridged token, which the deployment creates. */
  address?: string;
  /** A bridged token's name. */
  name?: string;
  /** Numbers the transfers that leave this chain. */
  routeId: number;
  /** Whether transfers may leave this chain. */
  isOutboundOpen: boolean;
  isInboundOpen: boolean;
  feeBps: number;
  minFee: bigint;
  minAmount: bigint;
  /** Caps what this chain pays out. */
  rateLimit: { capacity: bigint; windowSeconds: number };
}

/** A forward route pays nothing, so it has no rate limit and is never open inbound. */
export type RouteParameters = Omit<TokenParameters, "rateLimit"> & Partial<Pick<TokenParameters, "rateLimit">>;

/** What one chain's bridge should be. */
export interface ChainParameters {
  chainId: number;
  owner: string;
  /** Zero if there is none. */
  guardian: string;
  treasury: string;
  /** In ascending order, as the contracts take them. */
  attesters: string[];
  threshold: number;
  holdDelaySeconds: number;
  returnDelaySeconds: number;
  payoutGas: { token: number; coin: number };
  /** Each with its route to the default chain, in ascending order of route id. */
  tokens: TokenParameters[];
  /** The routes to other chains, by destination. On a spoke they are forward routes. */
  furtherRoutes?: Partial<Record<ChainName, RouteParameters[]>>;
  /** How much of the coin the bridge starts with. Zero on Ethereum. */
  reserveRpc: bigint;
}

export type WantedRoutes = Pick<ChainParameters, "tokens" | "furtherRoutes">;

/** The routes that `origin`, whose parameters these are, should have to `destination`. */
export function routesTo(parameters: WantedRoutes, origin: ChainName, destination: ChainName): RouteParameters[] {
  return destination === defaultChainOf(origin) ? parameters.tokens : (parameters.furtherRoutes?.[destination] ?? []);
}

/** Whether a route joins two spokes, by way of BridgeLock. */
export function isForwarded(origin: ChainName, destination: ChainName): boolean {
  return origin !== "ethereum" && destination !== "ethereum";
}
