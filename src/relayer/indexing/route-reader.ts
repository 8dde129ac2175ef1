import type { Departure } from "../../chain/bridge-logs";
import type { Chain } from "../../chain/chain";
import { readRoute, readRoutes, type Route } from "../../sdk/bridge-contract";
import { faultOf } from "../../sdk/node-faults";
import { routeIdOf, sequenceOf } from "../../sdk/nonce";
import { CallBudget } from "../call-budget";
import type { Context } from "../context";

export interface RouteReading {
  routes: Route[];
  /** Those that were read at the block that was asked for. The others are older, but count every departure. */
  current: Route[];
  /** Whether every route is current. */
  isWhole: boolean;
}

/** Reads a bridge's routes: one that has a new transfer at once, and all of them as often as the budget allows. */
export class RouteReader {
  private readonly budget: CallBudget;
  private routes: Route[] | undefined;

  constructor(
    context: Context,
    private readonly chain: Chain,
  ) {
    this.budget = new CallBudget(context, "routes");
  }

  get isDue(): boolean {
    return this.budget.isDue;
  }

  async read(block: number, departures: readonly Departure[], whole?: "needed" | "wanted"): Promise<RouteReading> {
    const known = this.routes;
    const routeOf = ({ nonce }: Departure): Route | undefined =>
      known?.find(({ nextNonce }) => routeIdOf(nextNonce) === routeIdOf(nonce));
    // Until its first transfer a route can be corrected, and so can the route home that a forward route relies on.
    const isSettled = (departure: Departure): boolean => sequenceOf(routeOf(departure)?.nextNonce ?? 0n) > 0;
    if (known === undefined || whole === "needed" || !departures.every(isSettled)) return this.readAll(block);
    if (whole === "wanted") {
      try {
        return await this.readAll(block);
      } catch (error) {
        // A routine check can wait for the node's next window, and indexing need not.
        if (faultOf(error) !== "rate-limited") throw error;
      }
    }

    // A new transfer needs the route's fee as it is now, and gives a reason to check its counter.
    const isOutdated = (route: Route): boolean =>
      departures.some((departure) => routeOf(departure) === route && departure.nonce >= route.nextNonce);
    const refresh = async (route: Route): Promise<Route> =>
      (isOutdated(route) ? await readRoute(this.chain.bridge, route.chain, route.token, block) : undefined) ?? route;
    const routes = (this.routes = await Promise.all(known.map(refresh)));
    return { routes, current: routes.filter((route) => !known.includes(route)), isWhole: false };
  }

  private async readAll(block: number): Promise<RouteReading> {
    const routes = (this.routes = await readRoutes(this.chain.bridge, block));
    // The solvency watch follows each whole reading with a call for each token.
    this.budget.spend(1 + 2 * routes.length);
    return { routes, current: routes, isWhole: true };
  }
}
