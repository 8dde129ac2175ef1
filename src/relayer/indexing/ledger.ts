import type { Chain } from "../../chain/chain";
import { routeName } from "../../chain/setting-logs";
import type { Topology } from "../../chain/topology";
import { originOfKey } from "../../chain/transfer-key";
import type { Route } from "../../sdk/bridge-contract";
import { ChainKind, CHAINS } from "../../sdk/chains";
import { routeIdOf } from "../../sdk/nonce";
import type { Inflow } from "../store/flows";
import type { Cursor } from "../store/schema";
import type { Records } from "../store/store";
import { laneOf } from "./transfers";

/** What the logs up to a final block add up to, by `routeName`. Holds are left out, since any of them may yet be undone. */
interface Checkpoint {
  block: number;
  sums: Record<string, string>;
}

/** The cursor's next `ledger`, or the route whose logs do not add up, and the block from which one may be missing. */
export type LedgerCheck = { ledger: string } | { route: Route; sinceBlock: number };

/**
 * Checks that the stored logs add up to each route's locked amount. Payouts have no counter, so this is what shows that a
 * node has left one out, and a payout that nobody has seen could not stop its route.
 *
 * @param routes Every route, at the block up to which the logs are stored.
 */
export async function checkLedger(
  { flows, settings }: Records,
  topology: Topology,
  chain: Chain,
  routes: readonly Route[],
  { ledger, verifiedBlock }: Cursor,
): Promise<LedgerCheck> {
  const { name } = chain;
  const last = ledger === null ? { block: -1, sums: {} } : (JSON.parse(ledger) as Checkpoint);
  const final = new Map(Object.entries(last.sums).map(([entry, sum]) => [entry, BigInt(sum)]));
  const current = new Map(final);
  const book = (entry: string, change: bigint, blockNumber = Infinity): void => {
    for (const sums of blockNumber <= verifiedBlock ? [final, current] : [current]) {
      sums.set(entry, (sums.get(entry) ?? 0n) + change);
    }
  };
  // What leaves Ethereum is locked there. A spoke counts what has come in, and books all of it on the route home.
  const outward = name === "ethereum" ? 1n : -1n;
  const entryOf = (route: Route): string => routeName(name === "ethereum" ? route : { ...route, chain: ChainKind.Eth });
  const entryOfInflow = ({ key, token }: Inflow): string => routeName({ chain: CHAINS[originOfKey(key)].kind, token });

  for (const route of routes) {
    for await (const { amount, blockNumber } of flows.departures(name, routeIdOf(route.nextNonce), last.block)) {
      book(entryOf(route), outward * amount, blockNumber);
    }
  }
  for await (const inflow of flows.arrivals(name, last.block)) {
    book(entryOfInflow(inflow), -outward * inflow.amount, inflow.blockNumber);
  }
  for (const hold of await flows.holds(name)) book(entryOfInflow(hold), -outward * hold.amount);
  for (const { route, value, blockNumber } of await settings.list(name, "locked")) {
    if (blockNumber > last.block) book(route, value, blockNumber);
  }

  // The transfers of a lane that is not served are not stored.
  const unknown = new Set(routes.filter((route) => !laneOf(topology, chain, route)).map(entryOf));
  const route = routes.find(
    (each) => !unknown.has(routeName(each)) && each.locked !== (current.get(routeName(each)) ?? 0n),
  );
  if (route) return { route, sinceBlock: last.block + 1 };
  const sums = Object.fromEntries([...final].map(([entry, sum]) => [entry, `${sum}`]));
  return { ledger: JSON.stringify({ block: verifiedBlock, sums } satisfies Checkpoint) };
}
