import { ZeroAddress } from "ethers";

import { BridgedToken__factory } from "../../typechain-types";
import { isSameAddress } from "../amounts";
import { quote, ValidationError } from "../amounts/errors";
import { COIN_DECIMALS } from "../amounts/units";
import { Symbols } from "../chain/symbols";
import { undefinedIfRefused } from "../deployment/node";
import { otherSide } from "../deployment/parameters";
import { readRoutes, type Route } from "../sdk/bridge-contract";
import { CHAINS } from "../sdk/chains";
import type { BridgeEnd } from "./bridge-end";
import type { DeployedBridges } from "./deployed-bridges";
import { invalidFlag, readAddress } from "./flag-values";

/** A route to the other side, under the symbol that the API gives it. */
export interface NamedRoute extends Route {
  symbol: string;
}

/** The other side's kind, as the contracts take it. */
export function remoteKindOf({ name }: BridgeEnd): number {
  return CHAINS[otherSide(name)].kind;
}

/** Those of a bridge's routes that lead to the other side. */
export function nameRoutes(
  { deployment, topology }: DeployedBridges,
  end: BridgeEnd,
  routes: Route[],
): Promise<NamedRoute[]> {
  const symbols = new Symbols(deployment, topology);
  const lane = { origin: end.name, destination: otherSide(end.name) };
  const own = routes.filter(({ chain }) => chain === remoteKindOf(end));
  return Promise.all(own.map(async (route) => ({ ...route, symbol: await symbols.of(lane, route) })));
}

export async function listRoutes(bridges: DeployedBridges, end: BridgeEnd): Promise<NamedRoute[]> {
  return nameRoutes(bridges, end, await readRoutes(end.bridge));
}

/** The route that `--token` names, by its symbol or by its address on either chain. */
export async function findRoute(bridges: DeployedBridges, end: BridgeEnd, token: string): Promise<NamedRoute> {
  const routes = await listRoutes(bridges, end);
  const text = token.trim();
  const address = /^0x/i.test(text) ? readAddress("--token", text) : undefined;
  // Each chain's coin has the zero address, so this chain's own addresses come first.
  const matches = [
    routes.filter((route) => isSameAddress(route.token, address)),
    routes.filter((route) => isSameAddress(route.remoteToken, address)),
    routes.filter(({ symbol }) => symbol.toUpperCase() === text.toUpperCase()),
  ].find((found) => found.length > 0);

  const [route, rival] = matches ?? [];
  if (route !== undefined && rival === undefined) return route;
  const problem = route
    ? `several tokens are called ${quote(text)}. Give an address`
    : `${end.name} has no route for ${quote(text)}, only for ${routes.map(({ symbol }) => symbol).join(", ")}`;
  throw new ValidationError(`--token: ${problem}`, "TOKEN_NOT_REGISTERED");
}

export async function readDecimals({ name, provider }: BridgeEnd, token: string): Promise<number> {
  if (token === ZeroAddress) return COIN_DECIMALS;
  const decimals = await BridgedToken__factory.connect(token, provider).decimals().catch(undefinedIfRefused);
  if (decimals === undefined) throw invalidFlag("--token", `${token} is no ERC-20 on ${name}: it has no decimals()`);
  return Number(decimals);
}
