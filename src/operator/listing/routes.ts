import { readBridgeState } from "../../deployment/bridge-state";
import { defaultChainOf } from "../../deployment/bridged-chains";
import {
  isForwarded,
  type RouteParameters,
  type TokenParameters,
  type WantedRoutes,
} from "../../deployment/chain-parameters";
import { type BridgeSurvey, planWiring, whyNotForwarded } from "../../deployment/wiring";
import { readRoute } from "../../sdk/bridge-contract";
import { type ChainName, CHAINS } from "../../sdk/chains";
import { lockInterface } from "../../sdk/interfaces";
import { routeIdOf } from "../../sdk/nonce";
import type { BridgeEnd } from "../bridge-end";
import type { ChangeMaker } from "../changes";
import { missingFlag } from "../flag-values";
import {
  type FeeArguments,
  type Fees,
  type LimitArguments,
  type RateLimit,
  readFees,
  readRateLimit,
} from "../route-terms";
import type { Terminal } from "../terminal";

/** A token on one chain. */
export interface TokenForm {
  end: BridgeEnd;
  address: string;
  decimals: number;
}

/** A token on every chain, Ethereum first, and the terms that were asked for. */
export interface Listing {
  symbol: string;
  forms: TokenForm[];
  args: FeeArguments & LimitArguments;
}

const FREE: Fees = { feeBps: 0, minFee: 0n, minAmount: 0n };
const DAY_SECONDS = 86_400;

/** The flags' terms over those that a route has, so that a second run resets nothing. Deposits stay free. */
export async function termsOf(
  { end, address, decimals }: Omit<TokenForm, "address"> & { address: string | undefined },
  to: ChainName,
  args: Listing["args"],
): Promise<Fees & { rateLimit: RateLimit }> {
  const route = address === undefined ? undefined : await readRoute(end.bridge, CHAINS[to].kind, address);
  const limit = route && (await end.bridge.getRateLimit(route.chain, route.token));
  if (!limit?.window && args.rateLimit === undefined) throw missingFlag("--rate-limit");
  const current = { capacity: limit?.capacity ?? 0n, windowSeconds: Number(limit?.window ?? 0) || DAY_SECONDS };
  const fees = readFees(end.name === "ethereum" ? {} : args, decimals, route?.feeRule ?? FREE);
  return { ...fees, rateLimit: readRateLimit(args, decimals, current) };
}

/** One chain's routes of the token. A new forward route starts with the fees of the route home. */
async function routesFrom(form: TokenForm, { symbol, forms, args }: Listing): Promise<WantedRoutes> {
  const { end, address, decimals } = form;
  let lastRouteId = Number(await end.bridge.lastRouteId());
  const usual = defaultChainOf(end.name);
  const routeTo = async (to: ChainName): Promise<TokenParameters & { fees: Fees | undefined }> => {
    const listed = await readRoute(end.bridge, CHAINS[to].kind, address);
    const routeId = listed ? routeIdOf(listed.nextNonce) : ++lastRouteId;
    const terms = await termsOf(form, isForwarded(end.name, to) ? usual : to, args);
    return {
      symbol,
      address,
      decimals,
      routeId,
      isOutboundOpen: true,
      isInboundOpen: true,
      ...terms,
      fees: listed?.feeRule,
    };
  };

  const tokens = [await routeTo(usual)];
  const furtherRoutes: Partial<Record<ChainName, RouteParameters[]>> = {};
  for (const to of forms.map((other) => other.end.name).filter((name) => name !== end.name && name !== usual)) {
    const route = await routeTo(to);
    const forward = {
      ...route,
      ...readFees(args, decimals, route.fees ?? route),
      isInboundOpen: false,
      rateLimit: undefined,
    };
    furtherRoutes[to] = [isForwarded(end.name, to) ? forward : route];
  }
  return { tokens, furtherRoutes };
}

/**
 * Each bridge as the deployment's wiring sees it, wanting to stay as it is apart from this one token. Those in `known`
 * are not read again, since Goliath allows few calls.
 */
async function survey(listing: Listing, known: BridgeSurvey[] = []): Promise<BridgeSurvey[]> {
  const knownOf = ({ name }: BridgeEnd): BridgeSurvey | undefined => known.find((each) => each.name === name);
  const wanted = await Promise.all(
    listing.forms.map(
      async (form) => [form.end, knownOf(form.end)?.parameters ?? (await routesFrom(form, listing))] as const,
    ),
  );
  const byChain = Object.fromEntries(wanted.map(([{ name }, routes]) => [name, routes]));
  const read = async ({ name, described, provider }: BridgeEnd, routes: WantedRoutes): Promise<BridgeSurvey> => {
    const { bridge, chainId } = described;
    const state = await readBridgeState(name, bridge, provider, byChain);
    return { name, bridge, tokens: {}, state, parameters: { ...state, ...routes, chainId } };
  };
  return Promise.all(wanted.map(async ([end, routes]) => knownOf(end) ?? read(end, routes)));
}

/**
 * Adds, accepts and opens every route, in two turns on each chain. False if it has to stop for the owner.
 *
 * A route id is accepted once and for good, and another listing may take the next free id while a Safe gathers its
 * signatures. So Ethereum only adds its routes until every spoke has its own, and no id is accepted before it exists.
 */
export async function openRoutes(terminal: Terminal, maker: ChangeMaker, listing: Listing): Promise<boolean> {
  const { forms } = listing;
  const hasRoute = ({ name, state }: BridgeSurvey): boolean =>
    state.routes.some(({ token }) => token === forms.find(({ end }) => end.name === name)?.address);
  let sides = await survey(listing);
  const obstacle = whyNotForwarded(sides);
  if (obstacle !== undefined) terminal.warn(obstacle);

  for (const { end } of [...forms, ...forms]) {
    const remotes = sides.filter(({ name }) => name !== end.name);
    const { calls: all } = planWiring(sides.find(({ name }) => name === end.name) as BridgeSurvey, ...remotes);
    const onlyAdds = end.name === "ethereum" && !remotes.every(hasRoute);
    const calls = all.filter((call) => !onlyAdds || lockInterface().parseTransaction(call)?.name === "addRoute");
    if (calls.length === 0) continue;
    if (!(await maker.apply([{ end, calls }]))) return false;
    sides = await survey(listing, remotes);
  }
  return true;
}
