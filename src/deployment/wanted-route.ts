// One route of the parameters, set beside what its two chains have, and the ways in which the two cannot be reconciled.
import { FORWARDING_VERSION } from "../sdk/bridge-contract";
import { type ChainName, CHAINS } from "../sdk/chains";
import { routeIdOf, sequenceOf } from "../sdk/nonce";
import type { BridgeState } from "./bridge-state";
import { type ChainParameters, isForwarded, type RouteParameters, routesTo } from "./chain-parameters";
import { DeploymentError } from "./deployment-error";

/** One chain's bridge: what it should be, where it is, and what it is now. */
export interface BridgeSurvey {
  name: ChainName;
  parameters: ChainParameters;
  bridge: string;
  /** ERC-20 addresses by symbol. */
  tokens: Record<string, string>;
  state: BridgeState;
}

export interface WantedRoute extends RouteParameters {
  origin: BridgeSurvey;
  destination: BridgeSurvey;
  isForward: boolean;
  address: string;
  remoteToken: string;
  remoteDecimals: number;
  /** What the origin has for this token and destination. */
  listed: BridgeState["routes"][number] | undefined;
}

function findEnd(here: BridgeSurvey, there: BridgeSurvey, symbol: string): RouteParameters & { address: string } {
  const token = routesTo(here.parameters, here.name, there.name).find((candidate) => candidate.symbol === symbol);
  const address = token?.address ?? here.tokens[symbol];
  if (token === undefined || address === undefined) throw new DeploymentError(`There is no ${symbol} on ${here.name}`);
  return { ...token, address };
}

function listedRoutes(origin: BridgeSurvey, destination: BridgeSurvey): BridgeState["routes"] {
  return origin.state.routes.filter(({ chain }) => chain === (CHAINS[destination.name].kind as number));
}

export function wantedRoute(origin: BridgeSurvey, destination: BridgeSurvey, symbol: string): WantedRoute {
  const [here, there] = [findEnd(origin, destination, symbol), findEnd(destination, origin, symbol)];
  return {
    ...here,
    origin,
    destination,
    isForward: isForwarded(origin.name, destination.name),
    remoteToken: there.address,
    remoteDecimals: there.decimals,
    listed: listedRoutes(origin, destination).find(({ token }) => token === here.address),
  };
}

export function wantedRoutes(origin: BridgeSurvey, destination: BridgeSurvey): WantedRoute[] {
  const routes = routesTo(origin.parameters, origin.name, destination.name);
  return routes.map(({ symbol }) => wantedRoute(origin, destination, symbol));
}

export function oppositeOf({ origin, destination, symbol }: WantedRoute): WantedRoute {
  return wantedRoute(destination, origin, symbol);
}

/** Such as `USDC's route`. The other chain is named unless the route joins Ethereum and Goliath. */
export function subjectOf({ symbol, origin, destination }: WantedRoute, part: string, preposition = "to"): string {
  const isUsual = [origin, destination].every(({ name }) => name === "ethereum" || name === "goliath");
  return `${symbol}'s ${part}${isUsual ? "" : ` ${preposition} ${destination.name}`}`;
}

interface Difference {
  /** Completes "The route ...". */
  has: string;
  wanted: string | number;
}

/** What the route was added with and the parameters no longer say. Only `correctRoute` changes these. */
export function differencesOf({ listed, routeId, remoteToken, remoteDecimals }: WantedRoute): Difference[] {
  if (listed === undefined) return [];
  const listedId = routeIdOf(listed.nextNonce);
  return [
    listedId !== routeId && { has: `has the routeId ${listedId}`, wanted: routeId },
    listed.remoteToken !== remoteToken && { has: `leads to ${listed.remoteToken}`, wanted: remoteToken },
    listed.remoteDecimals !== remoteDecimals && {
      has: `takes the other token's decimals for ${listed.remoteDecimals}`,
      wanted: remoteDecimals,
    },
  ].filter((difference) => difference !== false);
}

/** Whether the origin has the route with the id and the other token that the parameters give it. */
export function isListedAsWanted(route: WantedRoute): boolean {
  return route.listed !== undefined && differencesOf(route).length === 0;
}

/** The contracts' conditions for `correctRoute`. */
function whyUncorrectable({
  origin,
  listed,
  isForward,
  address,
  routeId,
  remoteToken,
}: WantedRoute): string | undefined {
  const { version, lastRouteId, routes } = origin.state;
  if (listed === undefined) return undefined;
  if (version < FORWARDING_VERSION) return `a bridge of version ${version} cannot correct a route`;
  const dependents =
    origin.name === "ethereum" || isForward ? [listed] : routes.filter(({ token }) => token === address);
  if (dependents.some(({ nextNonce }) => sequenceOf(nextNonce) > 0)) return "transfers have left by it";
  if (listed.remoteToken !== remoteToken && listed.locked > 0n) return "transfers have arrived by it";
  const isRenumbered = routeIdOf(listed.nextNonce) !== routeId;
  return isRenumbered && routeId <= lastRouteId ? `a new id must be above ${lastRouteId}` : undefined;
}

/** Refuses parameters that the origin can no longer be brought in line with. */
export function checkRoute(route: WantedRoute): void {
  const { origin, destination, listed, routeId, address, decimals, remoteToken } = route;
  const refuse = (problem: string): never => {
    throw new DeploymentError(`${subjectOf(route, `route from ${origin.name}`)} ${problem}. Correct the parameters`);
  };
  const [difference] = differencesOf(route);
  const obstacle = difference && whyUncorrectable(route);
  if (difference && obstacle) refuse(`${difference.has}, which cannot change to ${difference.wanted}: ${obstacle}`);

  const { lastRouteId } = origin.state;
  if (listed === undefined && routeId <= lastRouteId) refuse(`is new, so its routeId must be above ${lastRouteId}`);
  // The bridge asked the token itself. A correction that followed the parameters would scale every transfer wrongly.
  if (listed && listed.decimals !== decimals) refuse(`is of a token with ${listed.decimals} decimals, not ${decimals}`);
  const rival = listedRoutes(origin, destination).find(
    (other) => other.remoteToken === remoteToken && other !== listed,
  );
  if (rival) refuse(`is of the token ${rival.token}, which cannot change to ${address}`);
}
