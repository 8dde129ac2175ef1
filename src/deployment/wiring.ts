/**
 * Wiring is a function of state: from what the bridges have and what their parameters say, it lists the owner's calls
 * that one of them still lacks. Nothing is remembered between runs, so a run can stop anywhere.
 */
import { isDeepStrictEqual } from "node:util";

import { encodeBytes32String, ZeroAddress } from "ethers";

import { formatRpcAmount } from "../amounts";
import { FORWARDING_VERSION } from "../sdk/bridge-contract";
import { CHAINS } from "../sdk/chains";
import { nonceOf, routeIdOf, sequenceOf } from "../sdk/nonce";
import { type BridgeCall, bridgeCall } from "./bridge-call";
import { DeploymentError } from "./deployment-error";
import { describeFees, describeOpenness, describeRateLimit } from "./figures";
import { describeChange, settingCalls } from "./setting-calls";
import {
  type BridgeSurvey,
  checkRoute,
  differencesOf,
  isListedAsWanted,
  oppositeOf,
  subjectOf,
  type WantedRoute,
  wantedRoute,
  wantedRoutes,
} from "./wanted-route";

export type { BridgeSurvey };

export interface Wiring {
  /** To be sent in this order. */
  calls: BridgeCall[];
  /** What has to wait for another chain's turn. It is only to be priced. */
  waiting: BridgeCall[];
}

type FunctionName = Parameters<typeof bridgeCall>[2];

/** A call of the origin that begins with the route's chain and token. */
function routeCall(route: WantedRoute, summary: string, name: FunctionName, ...args: unknown[]): BridgeCall {
  return bridgeCall(route.origin.bridge, summary, name, [CHAINS[route.destination.name].kind, route.address, ...args]);
}

function refuseOtherPartner(side: BridgeSurvey, partner: BridgeSurvey): void {
  const remoteBridge = side.state.remoteBridges[partner.name];
  if (remoteBridge === undefined || remoteBridge === partner.bridge) return;
  throw new DeploymentError(
    `The bridge on ${side.name} works with ${remoteBridge} on ${partner.name}, not with ${partner.bridge}. ` +
      "Restore that bridge's records: replacing one side is a migration, which these scripts do not make",
  );
}

function connectionCall(local: BridgeSurvey, { name, parameters, bridge }: BridgeSurvey): BridgeCall {
  const args = [CHAINS[name].kind, parameters.chainId, bridge, encodeBytes32String(CHAINS[name].prefix)];
  return bridgeCall(local.bridge, `Connect to ${bridge} on ${name}`, "setChain", args);
}

/** Adds or corrects a route, and sets its rate limit and fees. */
function termsCalls(route: WantedRoute): BridgeCall[] {
  const { listed, routeId, remoteToken, remoteDecimals, rateLimit, feeBps, minFee, minAmount } = route;
  const calls: BridgeCall[] = [];
  const pairing = [routeId, remoteToken, remoteDecimals];
  const differences = differencesOf(route).map(({ has, wanted }) => `${has}, not ${wanted}`);

  if (listed === undefined) {
    calls.push(
      routeCall(
        route,
        `Add ${subjectOf(route, "route")}`,
        route.isForward ? "addForwardRoute" : "addRoute",
        ...pairing,
      ),
    );
  } else if (differences.length > 0) {
    const summary = `Correct ${subjectOf(route, "route")}, which ${differences.join(", and ")}`;
    calls.push({ ...routeCall(route, summary, "correctRoute", ...pairing), isCorrection: true });
  }
  if (rateLimit && !isDeepStrictEqual(listed?.rateLimit, rateLimit)) {
    const current = listed?.rateLimit && describeRateLimit(listed.rateLimit, route);
    const summary = describeChange(subjectOf(route, "rate limit", "for"), describeRateLimit(rateLimit, route), current);
    calls.push(routeCall(route, summary, "setRateLimit", rateLimit.capacity, rateLimit.windowSeconds));
  }
  const fees = listed?.feeRule ?? { feeBps: 0, minFee: 0n, minAmount: 0n };
  if (fees.feeBps !== feeBps || fees.minFee !== minFee || fees.minAmount !== minAmount) {
    const summary = describeChange(
      subjectOf(route, "fees", "for"),
      describeFees(route, route),
      listed && describeFees(fees, route),
    );
    calls.push(routeCall(route, summary, "setFees", feeBps, minFee, minAmount));
  }
  return calls;
}

/**
 * Whether the bridge that receives a route's transfers has accepted its id. `intake` is that bridge's own route back to
 * the origin. An id is accepted for good, so one that would be paid in another token or on another chain is refused.
 */
function isAccepted(route: WantedRoute, intake: WantedRoute): boolean {
  const { origin: receiver, address } = intake;
  const accepted = receiver.state.acceptedRoutes.find(
    ({ origin, routeId }) => origin === route.origin.name && routeId === route.routeId,
  );
  if (accepted === undefined) return false;
  const forwardsTo = route.isForward ? route.destination.name : undefined;
  if (accepted.token === address && accepted.forwardsTo === forwardsTo) return true;
  throw new DeploymentError(
    `${subjectOf(route, `route from ${route.origin.name}`)} has the routeId ${route.routeId}, which ${receiver.name} has ` +
      `accepted for ${accepted.token}, to be paid on ${accepted.forwardsTo ?? receiver.name}. Give the route a new routeId`,
  );
}

/**
 * The reserve is filled only before the coin's route is accepted. Until then no payout can have drawn on the reserve,
 * so the chain alone says whether it has been funded.
 */
function reserveCalls({ name, bridge, parameters, state }: BridgeSurvey): BridgeCall[] {
  const valueRpc = parameters.reserveRpc - state.reserveRpc;
  if (valueRpc <= 0n) return [];
  const summary = `Fund the reserve with ${formatRpcAmount(valueRpc)} ${CHAINS[name].coin}`;
  return [{ ...bridgeCall(bridge, summary, "fundReserve"), valueRpc }];
}

function acceptanceCalls(route: WantedRoute, intake: WantedRoute): BridgeCall[] {
  if (isAccepted(route, intake)) return [];
  const { symbol, origin, destination, listed, isForward } = route;
  const method = isForward ? "acceptForwardRoute" : "acceptRoute";
  if (listed !== undefined && sequenceOf(listed.nextNonce) > 0) {
    throw new DeploymentError(
      `${symbol} has already left ${origin.name} by a route that ${intake.origin.name} does not accept. ` +
        `A predecessor may have paid those transfers, so the owner must choose the first nonce in ${method}`,
    );
  }
  const [summary, firstNonce] = [`Accept ${symbol} from ${origin.name}`, nonceOf(route.routeId, 0)];
  if (isForward) {
    return [
      routeCall(intake, `${summary} for ${destination.name}`, method, firstNonce, [], CHAINS[destination.name].kind),
    ];
  }
  const funding = intake.address === ZeroAddress ? reserveCalls(intake.origin) : [];
  return [...funding, routeCall(intake, summary, method, firstNonce, [])];
}

/** Whether a transfer on `route` would be taken in by the bridge whose route back is `intake`. */
function wouldBeTaken(route: WantedRoute, intake = oppositeOf(route)): boolean {
  return isAccepted(route, intake) && isListedAsWanted(intake) && intake.listed?.isInboundOpen === true;
}

/** Both legs must be ready, and so must the opposite route, which carries the returns. */
function wouldBeForwarded(route: WantedRoute, hub: BridgeSurvey): boolean {
  const [intake, onward] = [
    wantedRoute(hub, route.origin, route.symbol),
    wantedRoute(hub, route.destination, route.symbol),
  ];
  const opposite = oppositeOf(route);
  const canReturn = isAccepted(opposite, onward) && isListedAsWanted(opposite);
  return wouldBeTaken(route, intake) && onward.listed?.isOutboundOpen === true && wouldBeTaken(onward) && canReturn;
}

/** A route opens outbound only once its transfers would arrive. */
function openingCalls(route: WantedRoute, wouldArrive: boolean): Wiring {
  const { listed, isInboundOpen } = route;
  // A new id closes a route outbound.
  const current = listed && {
    ...listed,
    isOutboundOpen: listed.isOutboundOpen && routeIdOf(listed.nextNonce) === route.routeId,
  };
  const isOutboundOpen = route.isOutboundOpen && (wouldArrive || current?.isOutboundOpen === true);
  const opening = (wanted: Parameters<typeof describeOpenness>[0]): BridgeCall => {
    const summary = describeChange(
      subjectOf(route, "route"),
      describeOpenness(wanted),
      current && describeOpenness(current),
    );
    return routeCall(route, summary, "setRouteOpen", wanted.isOutboundOpen, wanted.isInboundOpen);
  };
  const isChanged =
    (current?.isInboundOpen ?? false) !== isInboundOpen || (current?.isOutboundOpen ?? false) !== isOutboundOpen;
  return {
    calls: isChanged ? [opening({ isInboundOpen, isOutboundOpen })] : [],
    waiting: route.isOutboundOpen && !isOutboundOpen ? [opening(route)] : [],
  };
}

function wireRoute(route: WantedRoute, hub: BridgeSurvey): Wiring {
  const acceptance = route.isForward ? [] : acceptanceCalls(oppositeOf(route), route);
  const { calls, waiting } = openingCalls(route, route.isForward ? wouldBeForwarded(route, hub) : wouldBeTaken(route));
  return { calls: [...termsCalls(route), ...acceptance, ...calls], waiting };
}

/** BridgeLock accepts a forward route once both directions exist. */
function acceptForwardRoute(route: WantedRoute, hub: BridgeSurvey): Wiring {
  const calls = acceptanceCalls(route, wantedRoute(hub, route.origin, route.symbol));
  return [route, oppositeOf(route)].every(isListedAsWanted) ? { calls, waiting: [] } : { calls: [], waiting: calls };
}

/** The bridges that a route needs and that are too old for it. */
function outdatedFor({ isForward, origin, destination }: WantedRoute, hub: BridgeSurvey): BridgeSurvey[] {
  return isForward ? [hub, origin, destination].filter(({ state }) => state.version < FORWARDING_VERSION) : [];
}

function routesAmong(bridges: BridgeSurvey[]): { hub: BridgeSurvey; routes: WantedRoute[] } {
  const hub = bridges.find(({ name }) => name === "ethereum");
  if (hub === undefined) throw new Error("Wiring needs Ethereum's bridge");
  const routes = bridges.flatMap((origin) =>
    bridges.flatMap((destination) => (origin === destination ? [] : wantedRoutes(origin, destination))),
  );
  return { hub, routes };
}

/** Why the wiring leaves out forward routes that the parameters have, or undefined if it does not. */
export function whyNotForwarded(bridges: BridgeSurvey[]): string | undefined {
  const { hub, routes } = routesAmong(bridges);
  const outdated = [...new Set(routes.flatMap((route) => outdatedFor(route, hub)))].map(({ name }) => name);
  if (outdated.length === 0) return undefined;
  return (
    `The forward routes are left out: the bridge on ${outdated.join(" and ")} is of version 1, which cannot forward ` +
    "until it has moved to a successor. Every route to and from ethereum works without them."
  );
}

/** The owner's calls that `local` lacks, as far as the other bridges' states allow them. Ownership is not among them. */
export function planWiring(local: BridgeSurvey, ...remotes: BridgeSurvey[]): Wiring {
  const bridges = [local, ...remotes];
  for (const side of bridges) for (const partner of bridges) refuseOtherPartner(side, partner);
  const { hub, routes: all } = routesAmong(bridges);
  const routes = all.filter((route) => outdatedFor(route, hub).length === 0);
  routes.forEach(checkRoute);

  // A bridge takes route ids in ascending order, whichever chains they lead to.
  const own = routes.filter(({ origin }) => origin === local).sort((a, b) => a.routeId - b.routeId);
  const unconnected = remotes.filter(
    (remote) => !(remote.name in local.state.remoteBridges) && own.some(({ destination }) => destination === remote),
  );
  const parts = [
    ...own.map((route) => wireRoute(route, hub)),
    ...routes.filter(({ isForward }) => isForward && local === hub).map((route) => acceptForwardRoute(route, hub)),
  ];
  return {
    calls: [
      ...settingCalls(local.bridge, local.state, local.parameters),
      ...unconnected.map((remote) => connectionCall(local, remote)),
      ...parts.flatMap(({ calls }) => calls),
    ],
    waiting: parts.flatMap(({ waiting }) => waiting),
  };
}
