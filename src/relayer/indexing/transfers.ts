import { normalizeAmount } from "../../amounts";
import { type Departure, needsIntent } from "../../chain/bridge-logs";
import type { Chain } from "../../chain/chain";
import type { LaneId } from "../../chain/lane-id";
import { keyOf } from "../../chain/transfer-key";
import { type Route, routeHomeOf } from "../../sdk/bridge-contract";
import { routeIdOf } from "../../sdk/nonce";
import type { Context } from "../context";
import type { Transfer } from "../model";

/** Adds what their routes say to a chain's departures. Those to a chain that is not served are left out. */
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
    const end = topology.othersThan(chain.name).find(({ kind }) => (kind as number) === route.chain);
    if (end === undefined) continue;

    const isForwarded = !topology.hasLane({ origin: chain.name, destination: end.name });
    const lane: LaneId = { origin: chain.name, destination: isForwarded ? "ethereum" : end.name };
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
      finalChain: isForwarded ? end.name : null,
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
