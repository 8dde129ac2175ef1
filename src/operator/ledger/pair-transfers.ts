// Pairs what left one chain with what the other made of it.
import { isSameAddress, normalizeAmount } from "../../amounts";
import { type Arrival, type Departure, needsIntent } from "../../chain/bridge-logs";
import { keyOf, nonceOfKey } from "../../chain/transfer-key";
import { routeIdOf, sequenceOf } from "../../sdk/nonce";
import { netOf, type Replay, type ReplayedRoute } from "./replay";

/** A route's transfers that the destination has yet to pay, hold or return. */
export function inFlight(origin: Replay, route: ReplayedRoute, { settlements, log }: Replay): Departure[] {
  const acceptance = log.acceptances.find(
    ({ chain, firstNonce }) =>
      chain === (origin.log.chain.kind as number) && routeIdOf(firstNonce) === routeIdOf(route.nextNonce),
  );
  const isHistory = (nonce: bigint): boolean =>
    acceptance !== undefined && nonce < acceptance.firstNonce && !acceptance.unpaidNonces.includes(nonce);
  return route.departures.filter(({ nonce }) => !settlements.has(keyOf(origin.name, nonce)) && !isHistory(nonce));
}

/**
 * The transfer that a settlement is for. `forged`: there is none with its token, amount and recipient. `inherited`:
 * a predecessor of the origin numbered it, so these logs cannot say.
 */
export function sourceOf(arrival: Arrival, origin: Replay): Departure | "forged" | "inherited" {
  const nonce = nonceOfKey(arrival.key);
  const route = origin.routes.find(({ nextNonce }) => routeIdOf(nextNonce) === routeIdOf(nonce));
  if (route === undefined) return "inherited";
  // The replay has checked that none is missing.
  const departure = route.departures[sequenceOf(nonce)];
  if (departure === undefined) return "forged";

  const amount = normalizeAmount(netOf(departure), route.decimals, route.remoteDecimals);
  const isRightRecipient =
    arrival.kind === "returned"
      ? arrival.recipient === departure.sender
      : arrival.recipient === departure.recipient || needsIntent(departure);
  const isSame = isRightRecipient && arrival.amount === amount && isSameAddress(arrival.token, route.remoteToken);
  return isSame ? departure : "forged";
}
