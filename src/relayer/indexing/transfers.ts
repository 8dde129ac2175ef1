import { normalizeAmount } from "../../amounts";
import { type Departure, needsIntent } from "../../chain/bridge-logs";
import type { Chain } from "../../chain/chain";
import { keyOf } from "../../chain/transfer-key";
import type { Route } from "../../sdk/bridge-contract";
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
    const peer = topology.peersOf(chain.name).find(({ kind }) => (kind as number) === route.chain);
    if (peer === undefined) continue;

    const lane = { origin: chain.name, destination: peer.name };
    const { blockHash: _checked, ...logged } = departure;
    transfers.push({
      ...logged,
      ...lane,
      key: keyOf(chain.name, departure.nonce),
      isFinal: departure.blockNumber <= finalBlock,
      symbol: await symbols.of(lane, route),
      decimals: route.decimals,
      destinationToken: route.remoteToken.toLowerCase(),
      destinationDecimals: route.remoteDecimals,
      feeBps: route.feeRule.feeBps,
      output: normalizeAmount(departure.gross - departure.fee, route.decimals, route.remoteDecimals),
      recipient: needsIntent(departure) ? null : departure.recipient,
      needsIntent: needsIntent(departure),
      holdEndTime: holdSeconds === 0 ? null : departure.blockTime + holdSeconds,
    });
  }
  return transfers;
}
