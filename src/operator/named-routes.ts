import { ZeroAddress } from "ethers";

import { BridgedToken__factory } from "../../typechain-types";
import { isSameAddress } from "../amounts";
import { quote, ValidationError } from "../amounts/errors";
import { COIN_DECIMALS } from "../amounts/units";
import { defaultChainOf } from "../deployment/bridged-chains";
import { undefinedIfRefused } from "../deployment/connect-node";
import { readRoutes, type Route, routeHomeOf } from "../sdk/bridge-contract";
import { ChainKind, type ChainName, chainNameOf } from "../sdk/chains";
import type { BridgeEnd } from "./bridge-end";
import type { DeployedBridges } from "./deployed-bridges";
import { invalidFlag, readAddress } from "./flag-values";

/** A route to another of the deployment's chains, under the symbol that the API gives it. */
export interface NamedRoute extends Route {
  symbol: string;
  to: ChainName;
}

/** Whether a route of the chain `name` leads to another spoke, by way of Ethereum. */
export function isForwardRoute(name: ChainName, { chain }: Pick<Route, "chain">): boolean {
  return name !== "ethereum" && chain !== (ChainKind.Eth as number);
}

/** Such as `USDC`, or `USDC to base` where the token may have several routes. */
export function labelOf({ names }: DeployedBridges, { symbol, to }: Pick<NamedRoute, "symbol" | "to">): string {
  return names.length > 2 ? `${symbol} to ${to}` : symbol;
}

/** Such as `USDC's fee`, or `USDC's fee to base` where the token may have several routes. */
export function subjectOf({ names }: DeployedBridges, route: NamedRoute, what: string, link = "to"): string {
  return `${route.symbol}'s ${what}${names.length > 2 ? ` ${link} ${route.to}` : ""}`;
}

/** Those of all of a bridge's routes that lead to a described chain. */
export function nameRoutes<Listed extends Route>(
  { names, symbols }: DeployedBridges,
  { name }: { name: ChainName },
  routes: Listed[],
): Promise<(Listed & NamedRoute)[]> {
  const named = routes.flatMap((route) => {
    const to = chainNameOf(route.chain);
    if (to === undefined || !names.includes(to)) return [];
    const symbol = isForwardRoute(name, route)
      ? symbols.of({ origin: name, destination: "ethereum" }, routeHomeOf(routes, route))
      : symbols.of({ origin: name, destination: to }, route);
    return symbol.then((symbol) => ({ ...route, symbol, to }));
  });
  return Promise.all(named);
}

export async function listRoutes(bridges: DeployedBridges, end: BridgeEnd): Promise<NamedRoute[]> {
  return nameRoutes(bridges, end, await readRoutes(end.bridge));
}

/** The routes of the token that `--token` names, by its symbol or by its address on any chain. Empty if it has none. */
export function routesOfToken(routes: NamedRoute[], token: string): NamedRoute[] {
  const text = token.trim();
  const address = /^0x/i.test(text) ? readAddress("--token", text) : undefined;
  // Each chain's coin has the zero address, so this chain's own addresses come first.
  const matches = [
    routes.filter((route) => isSameAddress(route.token, address)),
    routes.filter((route) => isSameAddress(route.remoteToken, address)),
    routes.filter(({ symbol }) => symbol.toUpperCase() === text.toUpperCase()),
  ].find((found) => found.length > 0);
  const tokens = new Set(matches?.map((route) => route.token));
  if (tokens.size <= 1) return routes.filter((route) => tokens.has(route.token));
  throw new ValidationError(
    `--token: several tokens are called ${quote(text)}. Give an address`,
    "TOKEN_NOT_REGISTERED",
  );
}

/** Says which tokens there are, among `routes` or those of them that lead `to` a chain. */
export function noSuchRoute(name: ChainName, routes: NamedRoute[], token: string, to?: ChainName): ValidationError {
  const listed = new Set(routes.filter((route) => route.to === (to ?? route.to)).map(({ symbol }) => symbol));
  const which = to === undefined || to === defaultChainOf(name) ? "" : ` to ${to}`;
  const others = listed.size === 0 ? ", or for any token" : `, only for ${[...listed].join(", ")}`;
  const message = `--token: ${name} has no route${which} for ${quote(token.trim())}${others}`;
  return new ValidationError(message, "TOKEN_NOT_REGISTERED");
}

/** The route of `--token` that leads `to` a chain or, if none is named, the first that the token has. */
export async function findRoute(
  bridges: DeployedBridges,
  end: BridgeEnd,
  token: string,
  to?: ChainName,
): Promise<NamedRoute> {
  const routes = await listRoutes(bridges, end);
  const route = routesOfToken(routes, token).find((each) => each.to === (to ?? each.to));
  if (route === undefined) throw noSuchRoute(end.name, routes, token, to);
  return route;
}

export async function readDecimals({ name, provider }: BridgeEnd, token: string): Promise<number> {
  if (token === ZeroAddress) return COIN_DECIMALS;
  const decimals = await BridgedToken__factory.connect(token, provider).decimals().catch(undefinedIfRefused);
  if (decimals === undefined) throw invalidFlag("--token", `${token} is no ERC-20 on ${name}: it has no decimals()`);
  return Number(decimals);
}
