// The successor's part of a migration, and the other chains'.
import { BridgeError } from "../../amounts";
import { bridgeCall } from "../../deployment/bridge-call";
import { describeFees, describeOpenness, describeRateLimit, inTokens } from "../../deployment/figures";
import { readRoute, routeHomeOf } from "../../sdk/bridge-contract";
import { CHAINS } from "../../sdk/chains";
import { nonceOf, routeIdOf } from "../../sdk/nonce";
import type { BridgeEnd } from "../bridge-end";
import type { Replay } from "../ledger/replay";
import { isForwardRoute, type NamedRoute } from "../named-routes";
import type { Call } from "../send-call";
import { lockedAtHandOver } from "./hand-over";
import { acceptRouteCall, addRouteCall, type InboundRoute } from "./route-calls";
import type { Move } from "./successor";

/** Gives the successor the old bridge's routes, terms and ledger. `routes` has each route home before its forward routes. */
export async function takeOverCalls(
  move: Move,
  old: Replay,
  routes: NamedRoute[],
  inbound: InboundRoute[],
): Promise<Call[]> {
  const { end, address, successor } = move;
  const calls: Call[] = [];
  const ledger: NamedRoute[] = [];
  let lastRouteId = Number(await successor.lastRouteId());
  for (const route of routes) {
    const { chain, token, symbol, to, feeRule } = route;
    const set = (what: string, method: "setFees" | "setRateLimit" | "setRouteOpen", ...values: unknown[]): number =>
      calls.push(bridgeCall(address, `Set ${symbol}'s route with ${to} to ${what}`, method, [chain, token, ...values]));
    const own = await readRoute(successor, chain, token);
    if (own === undefined) calls.push(addRouteCall(end.name, address, route, ++lastRouteId));
    else if (own.remoteToken !== route.remoteToken || own.remoteDecimals !== route.remoteDecimals) {
      const problem = `leads to ${own.remoteToken} with ${own.remoteDecimals} decimals, unlike the old bridge's`;
      throw new BridgeError(`The successor's route of ${symbol} to ${to} ${problem}`, "INVALID_SUCCESSOR");
    }

    const fees = describeFees(feeRule, route);
    if (fees !== describeFees(own?.feeRule ?? { feeBps: 0, minFee: 0n, minAmount: 0n }, route)) {
      set(fees, "setFees", feeRule.feeBps, feeRule.minFee, feeRule.minAmount);
    }
    if (!isForwardRoute(end.name, route)) {
      const { capacity, window } = await end.bridge.getRateLimit(chain, token);
      if (window !== 0n && (own === undefined || (await successor.getRateLimit(chain, token)).window === 0n)) {
        set(describeRateLimit({ capacity, windowSeconds: Number(window) }, route), "setRateLimit", capacity, window);
      }
      const locked = lockedAtHandOver(old, route);
      // A figure that has been set may have moved since, if the successor was unpaused early.
      if (locked !== 0n && (own?.locked ?? 0n) === 0n) ledger.push({ ...route, locked });
    }
    if (describeOpenness(route) !== describeOpenness(own ?? { isOutboundOpen: false, isInboundOpen: false })) {
      set(describeOpenness(route), "setRouteOpen", route.isOutboundOpen, route.isInboundOpen);
    }
  }

  for (const each of inbound) {
    const { firstNonce } = await successor.inboundRoutes(CHAINS[each.origin].kind, routeIdOf(each.firstNonce));
    if (firstNonce === 0n) calls.push(acceptRouteCall(address, each));
  }
  if (ledger.length === 0) return calls;
  const summary = `Set what is locked to ${ledger.map((route) => `${inTokens(route.locked, route)} with ${route.to}`).join(" and ")}`;
  return [
    ...calls,
    bridgeCall(address, summary, "setLockedTokens", [ledger.map(({ chain, token, locked }) => [chain, token, locked])]),
  ];
}

/** Points another chain's bridge at the successor, and has it accept the successor's route ids. */
export async function repointingCalls(
  { end, address, successor }: Move,
  other: BridgeEnd,
  routes: NamedRoute[],
): Promise<Call[]> {
  const [{ kind }, { bridge }] = [end.described, other.described];
  const listed = await other.bridge.chains(kind);
  if (listed.chainId === 0n) return [];
  const values = [kind, listed.chainId, address, listed.prefix];
  const calls: Call[] =
    listed.bridge === address ? [] : [bridgeCall(bridge, `Connect to ${address} on ${end.name}`, "setChain", values)];
  for (const route of routes) {
    const isForwarded = isForwardRoute(end.name, route);
    if (other.name !== (isForwarded ? "ethereum" : route.to)) continue;
    // What it did not accept from the old bridge is not the migration's to open.
    if ((await other.bridge.inboundRoutes(kind, routeIdOf(route.nextNonce))).firstNonce === 0n) continue;
    const routeId = routeIdOf((await successor.routes(route.chain, route.token)).nextNonce);
    if ((await other.bridge.inboundRoutes(kind, routeId)).firstNonce !== 0n) continue;
    const { remoteToken: token } = isForwarded ? routeHomeOf(routes, route) : route;
    const inbound = { symbol: route.symbol, origin: end.name, boundFor: route.to, token };
    calls.push(acceptRouteCall(bridge, { ...inbound, firstNonce: nonceOf(routeId, 0), unpaidNonces: [] }));
  }
  return calls;
}
