import { applyFeeRule, type FeeBreakdown, formatAmount, getMinimumAmount, ValidationError } from "../../amounts";
import { type LaneId, laneName } from "../../chain/lane-id";
import { readRoutes, type Route } from "../../sdk/bridge-contract";
import type { Context } from "../context";
import { ApiError } from "../http/api-error";

export type NamedRoute = Route & { symbol: string };

interface Reading {
  atMs: number;
  routes: Promise<NamedRoute[]>;
}

/** Each lane's fees and minimums, as its origin's contract has them. However many ask, the node is asked once a poll. */
export class Terms {
  private readonly readings = new Map<string, Reading>();

  constructor(
    private readonly context: Context,
    private readonly freshMs: number,
  ) {}

  /** While the node is down, this is what it last said. */
  routesOf(lane: LaneId): Promise<NamedRoute[]> {
    const last = this.readings.get(laneName(lane));
    if (last && Date.now() - last.atMs < this.freshMs) return last.routes;
    const reading: Reading = {
      atMs: Infinity,
      routes: this.read(lane)
        .catch((error: Error) => last?.routes ?? Promise.reject(error))
        .finally(() => (reading.atMs = Date.now())),
    };
    this.readings.set(laneName(lane), reading);
    return reading.routes;
  }

  private async read(lane: LaneId): Promise<NamedRoute[]> {
    const { topology, symbols } = this.context;
    const destinationKind: number = topology.get(lane.destination).kind;
    const routes = (await readRoutes(topology.get(lane.origin).bridge)).filter(
      ({ chain }) => chain === destinationKind,
    );
    return Promise.all(routes.map(async (route) => ({ ...route, symbol: await symbols.of(lane, route) })));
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
