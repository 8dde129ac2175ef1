import { isSameAddress } from "../../amounts";
import { type Arrival, type Departure, MissingLog } from "../../chain/bridge-logs";
import type { Header } from "../../chain/chain";
import { otherSide, type SideName } from "../../deployment/parameters";
import { readRoutes, type Route } from "../../sdk/bridge-contract";
import { chainNameOf } from "../../sdk/chains";
import { routeIdOf, sequenceOf } from "../../sdk/nonce";
import type { BridgeLog } from "./bridge-log";

/** A route at one block, with what the logs say about it. */
export interface ReplayedRoute extends Route {
  /** All that it has numbered, returns included. */
  departures: Departure[];
  /** The locked amount that its transfers alone lead to. */
  fromTransfers: bigint;
}

/** One bridge at one block. */
export interface Replay {
  name: SideName;
  log: BridgeLog;
  head: Header;
  /** Those that lead to the other side. */
  routes: ReplayedRoute[];
  /** See `settlementsAt`. */
  settlements: Map<string, Arrival>;
}

/** The last word on each of the other side's transfers whose nonce is used up: paid, held or returned. By its key. */
export function settlementsAt({ arrivals, chain }: BridgeLog, block: number): Map<string, Arrival> {
  const origin = otherSide(chain.name as SideName);
  const settlements = new Map<string, Arrival>();
  for (const arrival of arrivals) {
    if (arrival.blockNumber > block || !arrival.key.startsWith(`${origin}:`)) continue;
    if (arrival.kind === "voided") settlements.delete(arrival.key);
    else settlements.set(arrival.key, arrival);
  }
  return settlements;
}

export function sum(amounts: bigint[]): bigint {
  return amounts.reduce((total, amount) => total + amount, 0n);
}

/** What crosses the bridge, in the origin's decimals. */
export function netOf({ gross, fee }: Departure): bigint {
  return gross - fee;
}

/** A hold is booked like a payment. A return moves no ledger on the chain that makes it, coming in or going out. */
function replayRoute(log: BridgeLog, block: number, route: Route, settlements: Arrival[]): ReplayedRoute {
  const routeId = routeIdOf(route.nextNonce);
  const departures = log.departures.filter((each) => each.blockNumber <= block && routeIdOf(each.nonce) === routeId);
  const booked = settlements.filter(({ kind, token }) => kind !== "returned" && isSameAddress(token, route.token));
  const left = sum(departures.filter(({ returnOf }) => returnOf === null).map(netOf));
  const arrived = sum(booked.map(({ amount }) => amount ?? 0n));
  return { ...route, departures, fromTransfers: log.chain.name === "ethereum" ? left - arrived : arrived - left };
}

/** The contract counts its transfers and logs every change to its ledger, so a log that a node left out shows. */
function checkComplete({ adjustments, chain }: BridgeLog, block: number, route: ReplayedRoute): void {
  const { token, departures, nextNonce, fromTransfers, locked } = route;
  const own = adjustments.filter((each) => each.blockNumber <= block && each.chain === route.chain);
  const adjusted = sum(own.filter((each) => each.token === token).map(({ change }) => change));
  if (departures.length === sequenceOf(nextNonce) && fromTransfers + adjusted === locked) return;
  throw new MissingLog(`The logs on ${chain.name} do not add up to the ledger of ${token}`, chain.config.startBlock);
}

/** Replays a bridge's logs up to a block that has been read, and checks them against its state at that block. */
export async function replay(log: BridgeLog, head: Header): Promise<Replay> {
  const name = log.chain.name as SideName;
  const settlements = settlementsAt(log, head.number);
  const routes = (await readRoutes(log.chain.bridge, head.number))
    .filter(({ chain }) => chainNameOf(chain) === otherSide(name))
    .map((route) => replayRoute(log, head.number, route, [...settlements.values()]));
  for (const route of routes) checkComplete(log, head.number, route);
  return { name, log, head, routes, settlements };
}
