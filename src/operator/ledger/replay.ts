import { isSameAddress } from "../../amounts";
import { type Arrival, type Departure, MissingLog } from "../../chain/bridge-logs";
import type { Header } from "../../chain/chain";
import { originOfKey } from "../../chain/transfer-key";
import { readRoutes, type Route } from "../../sdk/bridge-contract";
import { type ChainName, chainNameOf } from "../../sdk/chains";
import { routeIdOf, sequenceOf } from "../../sdk/nonce";
import { readIdentity } from "../identity";
import { isForwardRoute } from "../named-routes";
import type { BridgeLog } from "./bridge-log";
import { type Use, usesOf } from "./uses";

/** A route at one block, with what the logs say about it. */
export interface ReplayedRoute extends Route {
  /** All that it has numbered, returns and second legs included. */
  departures: Departure[];
  /** The locked amount that the transfers alone lead to. Zero for a forward route, whose route home counts for it. */
  fromTransfers: bigint;
}

/** One bridge at one block. */
export interface Replay {
  name: ChainName;
  log: BridgeLog;
  head: Header;
  version: number;
  /** The route ids up to this one were a predecessor's. */
  inheritedRouteId: number;
  routes: ReplayedRoute[];
  arrivals: Arrival[];
  /** What is on hold, by token. */
  held: Map<string, bigint>;
}

export function sum(amounts: bigint[]): bigint {
  return amounts.reduce((total, amount) => total + amount, 0n);
}

/** What crosses the bridge, in the origin's decimals. */
export function netOf({ gross, fee }: Departure): bigint {
  return gross - fee;
}

export function upTo<Logged extends { blockNumber: number }>(block: number, logged: readonly Logged[]): Logged[] {
  return logged.filter(({ blockNumber }) => blockNumber <= block);
}

/**
 * A hold and a forward are booked like a payment, and a second leg like a deposit. A return moves no ledger on the
 * chain that makes it, coming in or going out.
 */
function replayRoute(name: ChainName, route: Route, departures: Departure[], uses: Use[]): ReplayedRoute {
  const own = departures.filter(({ nonce }) => routeIdOf(nonce) === routeIdOf(route.nextNonce));
  if (isForwardRoute(name, route)) return { ...route, departures: own, fromTransfers: 0n };

  const isLock = name === "ethereum";
  const leaving = isLock ? own : departures.filter(({ token }) => isSameAddress(token, route.token));
  const left = sum(leaving.filter(({ returnOf }) => returnOf === null).map(netOf));
  const booked = uses.filter(
    ({ kind, key, token }) =>
      kind !== "returned" && originOfKey(key) === chainNameOf(route.chain) && isSameAddress(token, route.token),
  );
  const arrived = sum(booked.map(({ amount }) => amount));
  return { ...route, departures: own, fromTransfers: isLock ? left - arrived : arrived - left };
}

/**
 * The contract counts its transfers and its holds, and logs every change to its ledger, so a log that a node left out
 * shows. Goliath answers with no logs and no error for a range whose last block its mirror lacks.
 */
function checkComplete({ log, head, routes, held }: Replay, uses: Use[]): void {
  // Arrivals from a chain that this release does not know are not decoded.
  const isKnown = ({ chain }: Route): boolean => chainNameOf(chain) !== undefined;
  for (const { chain, token, departures, nextNonce, fromTransfers, locked } of routes.filter(isKnown)) {
    const adjustments = upTo(head.number, log.adjustments).filter(
      (each) => each.chain === chain && each.token === token,
    );
    const holds = uses.filter((use) => use.kind === "held" && isSameAddress(use.token, token));
    const addsUp =
      departures.length === sequenceOf(nextNonce) &&
      fromTransfers + sum(adjustments.map(({ before, after }) => after - before)) === locked &&
      (sum(holds.map(({ amount }) => amount)) === held.get(token) || !routes.every(isKnown));
    if (addsUp) continue;
    const { name, startBlock } = log.chain.config;
    throw new MissingLog(`The logs on ${name} do not add up to the ledger of ${token}`, startBlock);
  }
}

/** Replays a bridge's logs up to a block that has been read, and checks them against its state at that block. */
export async function replay(log: BridgeLog, head: Header): Promise<Replay> {
  const { name, bridge } = log.chain;
  const [departures, arrivals] = [upTo(head.number, log.departures), upTo(head.number, log.arrivals)];
  const uses = usesOf(arrivals).all;
  const routes = (await readRoutes(bridge, head.number)).map((route) => replayRoute(name, route, departures, uses));
  const held = new Map<string, bigint>();
  for (const token of new Set(routes.map((route) => route.token))) {
    held.set(token, await bridge.held(token, { blockTag: head.number }));
  }
  // Version 1 does not say what it inherited, but its route ids ascend.
  const { version, inheritedRouteId } = (await readIdentity(bridge)) ?? {
    version: 1,
    inheritedRouteId: routes[0] ? routeIdOf(routes[0].nextNonce) - 1 : 0,
  };
  const replayed = { name, log, head, version, inheritedRouteId, routes, arrivals, held };
  checkComplete(replayed, uses);
  return replayed;
}
