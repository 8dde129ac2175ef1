import { applyFeeRule, type FeeBreakdown, formatAmount, getMinimumAmount, ValidationError } from "../../amounts";
import { type LaneId, laneName } from "../../chain/lane-id";
import { readRoutes, type Route, routeHomeOf } from "../../sdk/bridge-contract";
import { type ChainName, chainNameOf } from "../../sdk/chains";
import { routeIdOf } from "../../sdk/nonce";
import { BudgetedReading, CallBudget } from "../call-budget";
import type { Context } from "../context";
import { ApiError } from "../http/api-error";
import { STOPPED_ROUTE } from "../store/alerts";

export type NamedRoute = Route & { symbol: string };

/** Each direction's fees and minimums, as its origin's contract has them. However many ask, the node is seldom asked. */
export class Terms {
  private readonly readings = new Map<ChainName, BudgetedReading<NamedRoute[]>>();
  private readonly pauses = new Map<string, BudgetedReading<boolean>>();

  constructor(private readonly context: Context) {}

  /** While the node is down, this is what it last said. */
  async routesOf({ origin, destination }: LaneId): Promise<NamedRoute[]> {
    const reading =
      this.readings.get(origin) ?? new BudgetedReading(new CallBudget(this.context, "quotes"), () => this.read(origin));
    this.readings.set(origin, reading);
    return (await reading.get()).filter(({ chain }) => chainNameOf(chain) === destination);
  }

  /** Refuses a transfer that could not go all the way now: a route is closed or stopped, or a bridge is paused. */
  async checkOpen(direction: LaneId, { symbol, token, remoteToken }: NamedRoute): Promise<void> {
    const { topology, store } = this.context;
    const { origin, destination } = direction;
    const legs: LaneId[] = topology.hasLane(direction)
      ? [direction]
      : [
          { origin, destination: "ethereum" },
          { origin: "ethereum", destination },
        ];
    const alerts = await store.alerts.list();
    for (const leg of legs) {
      const isFirst = leg.origin === origin;
      const routes = await this.routesOf(isFirst ? direction : leg);
      const route = routes.find((each) => (isFirst ? each.token === token : each.remoteToken === remoteToken));
      if (!route?.isOutboundOpen) throw new ApiError("SERVICE_PAUSED", `${symbol} is closed in this direction`);
      const routeStop = `${STOPPED_ROUTE}${laneName(leg)}:${routeIdOf(route.nextNonce)}`;
      if (alerts.some(({ name, haltedLane }) => haltedLane === laneName(leg) || name === routeStop)) {
        throw new ApiError("SERVICE_PAUSED", `${symbol} is stopped in this direction`);
      }
      await Promise.all([
        this.checkUnpaused(leg.origin, "isOutboundPaused"),
        this.checkUnpaused(leg.destination, "isInboundPaused"),
      ]);
    }
  }

  /** A node that has never answered is no sign of a pause, and health reports it. */
  private async checkUnpaused(chain: ChainName, flag: "isOutboundPaused" | "isInboundPaused"): Promise<void> {
    const read = async (): Promise<{ value: boolean; calls: number }> => ({
      value: await this.context.topology.get(chain).bridge[flag](),
      calls: 1,
    });
    const reading =
      this.pauses.get(chain + flag) ?? new BudgetedReading(new CallBudget(this.context, "quotedPause"), read);
    this.pauses.set(chain + flag, reading);
    if (await reading.get().catch(() => false))
      throw new ApiError("SERVICE_PAUSED", `The bridge on ${chain} is paused`);
  }

  private async read(origin: ChainName): Promise<{ value: NamedRoute[]; calls: number }> {
    const { topology, symbols } = this.context;
    const routes = await readRoutes(topology.get(origin).bridge);
    const value: NamedRoute[] = [];
    for (const { name: destination } of topology.othersThan(origin)) {
      for (const route of routes.filter(({ chain }) => chainNameOf(chain) === destination)) {
        const laneRoute = origin === "ethereum" ? route : routeHomeOf(routes, route);
        const symbol = await symbols.of({ origin, destination }, laneRoute);
        value.push({ ...route, symbol, isOutboundOpen: route.isOutboundOpen && laneRoute.isOutboundOpen });
      }
    }
    return { value, calls: 1 + routes.length };
  }
}

/** The contract's fee rule, with its refusals in the API's words. */
export function price(route: NamedRoute, amount: bigint, field: string): FeeBreakdown {
  try {
    return applyFeeRule(amount, route.feeRule);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    if (error.code !== "AMOUNT_TOO_SMALL") throw new ApiError("VALIDATION_ERROR", `${field}: ${error.message}`);
    const minimum = formatAmount(getMinimumAmount(route.feeRule), route.decimals);
    throw new ApiError("BELOW_MINIMUM", `${field}: the minimum is ${minimum} ${route.symbol}`);
  }
}
