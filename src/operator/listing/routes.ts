import { readBridgeState } from "../../deployment/bridge-state";
import {
  type BothSides,
  type ChainParameters,
  otherSide,
  type SideName,
  type TokenParameters,
} from "../../deployment/parameters";
import { type BridgeSurvey, planWiring } from "../../deployment/wiring";
import { readRoute } from "../../sdk/bridge-contract";
import { routeIdOf } from "../../sdk/nonce";
import type { BridgeEnd } from "../bridge-end";
import type { ChangeMaker } from "../changes";
import { missingFlag } from "../flag-values";
import { remoteKindOf } from "../named-routes";
import {
  type FeeArguments,
  type Fees,
  type LimitArguments,
  type RateLimit,
  readFees,
  readRateLimit,
} from "../route-terms";

/** A token's two forms, and the terms that were asked for. */
export interface Listing {
  symbol: string;
  addresses: BothSides<string>;
  decimals: BothSides<number>;
  args: FeeArguments & LimitArguments;
}

const FREE: Fees = { feeBps: 0, minFee: 0n, minAmount: 0n };
const DAY_SECONDS = 86_400;

/** The flags' terms over those that a route has, so that a second run resets nothing. Deposits stay free. */
export async function termsOf(
  end: BridgeEnd,
  token: string | undefined,
  decimals: number,
  args: Listing["args"],
): Promise<Fees & { rateLimit: RateLimit }> {
  const route = token === undefined ? undefined : await readRoute(end.bridge, remoteKindOf(end), token);
  const limit = route && (await end.bridge.getRateLimit(route.chain, route.token));
  if (!limit?.window && args.rateLimit === undefined) throw missingFlag("--rate-limit");
  const current = { capacity: limit?.capacity ?? 0n, windowSeconds: Number(limit?.window ?? 0) || DAY_SECONDS };
  const fees = readFees(end.name === "goliath" ? args : {}, decimals, route?.feeRule ?? FREE);
  return { ...fees, rateLimit: readRateLimit(args, decimals, current) };
}

async function parametersOf(end: BridgeEnd, { symbol, addresses, decimals, args }: Listing): Promise<TokenParameters> {
  const [address, places] = [addresses[end.name], decimals[end.name]];
  const route = await readRoute(end.bridge, remoteKindOf(end), address);
  const routeId = route ? routeIdOf(route.nextNonce) : Number(await end.bridge.lastRouteId()) + 1;
  const terms = await termsOf(end, address, places, args);
  return { symbol, address, decimals: places, routeId, isOutboundOpen: true, isInboundOpen: true, ...terms };
}

/** Each bridge as the deployment's wiring sees it, wanting to stay as it is apart from this one token. */
async function survey(ends: BothSides<BridgeEnd>, listing: Listing): Promise<BothSides<BridgeSurvey>> {
  const wanted = {
    ethereum: { tokens: [await parametersOf(ends.ethereum, listing)] },
    goliath: { tokens: [await parametersOf(ends.goliath, listing)] },
  };
  const sideOf = async ({ name, described, provider }: BridgeEnd): Promise<BridgeSurvey> => {
    const { bridge, chainId } = described;
    const state = await readBridgeState(name, bridge, provider, wanted);
    const parameters: ChainParameters = { ...state, ...wanted[name], chainId };
    return { name, bridge, tokens: {}, state, parameters };
  };
  const [ethereum, goliath] = await Promise.all([sideOf(ends.ethereum), sideOf(ends.goliath)]);
  return { ethereum, goliath };
}

/**
 * Adds, accepts and opens both routes, in two turns on each chain. False if it has to stop for the owner.
 *
 * A route id is accepted once and for good, and another listing may take the next free id while a Safe gathers its
 * signatures. So Ethereum's first turn only adds its route, and no id is accepted before it exists.
 */
export async function openRoutes(ends: BothSides<BridgeEnd>, maker: ChangeMaker, listing: Listing): Promise<boolean> {
  const hasRoute = ({ name, state }: BridgeSurvey): boolean =>
    state.routes.some(({ token }) => token === listing.addresses[name as SideName]);
  const turns: SideName[] = ["ethereum", "goliath", "ethereum", "goliath"];
  let sides = await survey(ends, listing);
  for (const side of turns) {
    const [local, remote] = [sides[side], sides[otherSide(side)]];
    const { calls: all } = planWiring(local, remote);
    // With no route yet, the first call is the one that adds it.
    const calls = hasRoute(remote) ? all : all.slice(0, hasRoute(local) ? 0 : 1);
    if (calls.length === 0) continue;
    if (!(await maker.apply([{ end: ends[side], calls }]))) return false;
    sides = await survey(ends, listing);
  }
  return true;
}
