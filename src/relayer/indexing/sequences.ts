import { type Departure, MissingLog } from "../../chain/bridge-logs";
import type { Route } from "../../sdk/bridge-contract";
import type { ChainName } from "../../sdk/chains";
import { routeIdOf, sequenceOf } from "../../sdk/nonce";
import type { OperationQueries } from "../store/operation-queries";

/**
 * Checks that a route's new transfers follow the stored ones without a gap and, when they were read up to the block
 * of `route`, that they reach its counter. That notices a log that the node left out, even the route's latest.
 */
export async function checkSequence(
  queries: OperationQueries,
  origin: ChainName,
  route: Route,
  departures: readonly Departure[],
  isUpToDate: boolean,
): Promise<void> {
  const routeId = routeIdOf(route.nextNonce);
  const stored = await queries.lastFinal(origin, routeId);
  let next = stored === undefined ? 0 : sequenceOf(stored.nonce) + 1;
  let sinceBlock = stored?.blockNumber ?? 0;
  const missing = (): MissingLog =>
    new MissingLog(`The ${origin} node left out transfer ${next} of route ${routeId}`, sinceBlock);

  for (const { nonce, blockNumber } of departures) {
    // An earlier one is in a range that is being read again.
    if (routeIdOf(nonce) !== routeId || sequenceOf(nonce) < next) continue;
    if (sequenceOf(nonce) > next) throw missing();
    [next, sinceBlock] = [next + 1, blockNumber];
  }
  if (isUpToDate && next !== sequenceOf(route.nextNonce)) throw missing();
}
