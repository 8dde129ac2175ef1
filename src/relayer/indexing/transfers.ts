import { normalizeAmount } from "../../amounts";
import { byPosition, type Departure, needsIntent } from "../../chain/bridge-logs";
import type { Chain } from "../../chain/chain";
import { waitsOf } from "../../chain/finality";
import type { LaneId } from "../../chain/lane-id";
import { routeName, type Setting } from "../../chain/setting-logs";
import type { Topology } from "../../chain/topology";
import { keyOf } from "../../chain/transfer-key";
import { type Route, routeHomeOf } from "../../sdk/bridge-contract";
import { chainNameOf } from "../../sdk/chains";
import { routeIdOf } from "../../sdk/nonce";
import type { Context } from "../context";
import type { Transfer } from "../model";

/** The lane that a route's transfers take first, if it is served. All that leaves a spoke goes to Ethereum. */
export function laneOf(topology: Topology, { name: origin }: Chain, route: Route): LaneId | undefined {
  const end = chainNameOf(route.chain);
  const lane = end && ({ origin, destination: origin === "ethereum" ? end : "ethereum" } as const);
  return lane && topology.hasLane(lane) ? lane : undefined;
}

/** What is known of a chain besides its departures. */
export interface Surroundings {
  routes: readonly Route[];
  /** Every fee rate that has been logged so far, in any order. */
  feeSettings: readonly Setting[];
  /** Whether the logs have been read up to the block of `routes`. */
  isAtHead: boolean;
  finalBlock: number;
  finalizedBlock: number;
}

/** The route's rate when a transfer left. The contract's own figure serves unless that may have changed since. */
function feeBpsOf(departure: Departure, route: Route, { feeSettings, isAtHead }: Surroundings): number {
  const settings = feeSettings.filter((setting) => setting.route === routeName(route)).sort(byPosition);
  const then = settings.findLast((setting) => byPosition(setting, departure) < 0);
  return then === undefined || (isAtHead && then === settings.at(-1)) ? route.feeRule.feeBps : Number(then.value);
}

/** Adds what their routes say to a chain's departures. Those on a lane that is not served are left out. */
export async function describeTransfers(
  { topology, symbols }: Context,
  chain: Chain,
  departures: readonly Departure[],
  surroundings: Surroundings,
): Promise<Transfer[]> {
  const { routes, finalBlock, finalizedBlock } = surroundings;
  const transfers: Transfer[] = [];
  for (const departure of departures) {
    const route = routes.find(({ nextNonce }) => routeIdOf(nextNonce) === routeIdOf(departure.nonce));
    if (route === undefined)
      throw new Error(`The ${chain.name} node does not list the route of ${departure.transferId}`);
    const lane = laneOf(topology, chain, route);
    if (lane === undefined) continue;

    const end = chainNameOf(route.chain) ?? null;
    const isForwarded = end !== lane.destination;
    const laneRoute = isForwarded ? routeHomeOf(routes, route) : route;
    const { blockHash: _checked, ...logged } = departure;
    const sent = { ...logged, symbol: await symbols.of(lane, laneRoute), decimals: route.decimals };
    transfers.push({
      ...sent,
      ...lane,
      key: keyOf(chain.name, departure.nonce),
      isFinal: departure.blockNumber <= finalBlock,
      destinationToken: laneRoute.remoteToken.toLowerCase(),
      destinationDecimals: laneRoute.remoteDecimals,
      finalChain: isForwarded ? end : null,
      finalToken: isForwarded ? route.remoteToken.toLowerCase() : null,
      finalDecimals: isForwarded ? route.remoteDecimals : null,
      feeBps: feeBpsOf(departure, route, surroundings),
      output: normalizeAmount(departure.gross - departure.fee, route.decimals, laneRoute.remoteDecimals),
      recipient: needsIntent(departure) ? null : departure.recipient,
      needsIntent: needsIntent(departure),
      ...waitsOf(chain.config, finalizedBlock, sent),
    });
  }
  return transfers;
}
