import { normalizeAmount } from "../../amounts";
import { type Departure, needsIntent } from "../../chain/bridge-logs";
import type { Chain } from "../../chain/chain";
import type { LaneId } from "../../chain/lane-id";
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

/** Adds what their routes say to a chain's departures. Those on a lane that is not served are left out. */
export async function describeTransfers(
  { topology, symbols }: Context,
  chain: Chain,
  routes: readonly Route[],
  departures: readonly Departure[],
  finalBlock: number,
): Promise<Transfer[]> {
  const { holdSeconds } = chain.config;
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
    transfers.push({
      ...logged,
      ...lane,
      key: keyOf(chain.name, departure.nonce),
      isFinal: departure.blockNumber <= finalBlock,
      symbol: await symbols.of(lane, laneRoute),
      decimals: route.decimals,
      destinationToken: laneRoute.remoteToken.toLowerCase(),
      destinationDecimals: laneRoute.remoteDecimals,
      finalChain: isForwarded ? end : null,
      finalToken: isForwarded ? route.remoteToken.toLowerCase() : null,
      finalDecimals: isForwarded ? route.remoteDecimals : null,
      feeBps: route.feeRule.feeBps,
      output: normalizeAmount(departure.gross - departure.fee, route.decimals, laneRoute.remoteDecimals),
      recipient: needsIntent(departure) ? null : departure.recipient,
      needsIntent: needsIntent(departure),
      holdEndTime: holdSeconds === 0 ? null : departure.blockTime + holdSeconds,
    });
  }
  return transfers;
}
