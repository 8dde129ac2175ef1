// The routes that `--token`, `--chain` and `--to` choose, for the commands that change one.
import { defaultChainOf } from "../deployment/bridged-chains";
import { SIDES } from "../deployment/parameters";
import type { ChainName } from "../sdk/chains";
import type { BridgeEnd } from "./bridge-end";
import { ChangeMaker, type ChangeReport } from "./changes";
import type { DeployedBridges } from "./deployed-bridges";
import { invalidFlag } from "./flag-values";
import { listRoutes, type NamedRoute, noSuchRoute, routesOfToken } from "./named-routes";
import type { Call } from "./send-call";
import type { ChainChoice } from "./shared-flags";

export interface ChosenRoute {
  end: BridgeEnd;
  route: NamedRoute;
}

interface RouteChoice {
  token: string;
  chain: ChainChoice | undefined;
  /** `usual`: from each chain, where a transfer goes if no destination is named. */
  to: ChainName | "all" | "usual" | undefined;
}

/** Of several chains, one that lacks the route is passed over. */
export async function chooseRoutes(
  bridges: DeployedBridges,
  ends: BridgeEnd[],
  { token, chain, to }: RouteChoice,
): Promise<ChosenRoute[]> {
  const named = to === "all" || to === "usual" ? undefined : to && bridges.described(to, "--to");
  const isWanted = ({ name }: BridgeEnd, route: NamedRoute): boolean => {
    if (to === undefined) return chain !== "both" || SIDES.some((side) => side === route.to);
    return to === "all" || route.to === (named ?? defaultChainOf(name));
  };
  const origins = ends.filter(({ name }) => name !== named);
  const listed = await Promise.all(origins.map(async (end) => ({ end, routes: await listRoutes(bridges, end) })));
  const chosen = listed.flatMap(({ end, routes }) =>
    routesOfToken(routes, token).flatMap((route) => (isWanted(end, route) ? { end, route } : [])),
  );
  if (chosen.length > 0) return chosen;
  const [first] = listed;
  if (first === undefined) throw invalidFlag("--to", "it is the same chain as --chain");
  throw noSuchRoute(first.end.name, first.routes, token, named);
}

/** Makes the call that `plan` gives for each route, if it gives one. */
export async function changeRoutes(
  bridges: DeployedBridges,
  options: { task: string; safe: boolean; dryRun: boolean },
  chosen: ChosenRoute[],
  plan: (each: ChosenRoute) => Call | undefined | Promise<Call | undefined>,
): Promise<ChangeReport> {
  const calls = new Map(chosen.map(({ end }): [BridgeEnd, Call[]] => [end, []]));
  for (const each of chosen) {
    const call = await plan(each);
    if (call) calls.get(each.end)?.push(call);
  }
  const maker = new ChangeMaker(bridges, { ...options, isInParameters: true });
  await maker.apply([...calls].map(([end, calls]) => ({ end, calls })));
  return maker.conclude();
}
