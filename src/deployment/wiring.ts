/**
 * Wiring is a function of state: from what both bridges have and what their parameters say, it lists the owner's calls
 * that one of them still lacks. Nothing is remembered between runs, so a run can stop anywhere.
 */
import { isDeepStrictEqual } from "node:util";

import { encodeBytes32String, ZeroAddress } from "ethers";

import { formatRpcAmount } from "../amounts";
import { CHAINS } from "../sdk/chains";
import { nonceOf, routeIdOf, sequenceOf } from "../sdk/nonce";
import { type BridgeCall, bridgeCall } from "./bridge-call";
import type { BridgeState } from "./bridge-state";
import { DeploymentError } from "./deployment-error";
import { describeFees, describeOpenness, describeRateLimit } from "./figures";
import type { ChainParameters, SideName, TokenParameters } from "./parameters";
import { describeChange, settingCalls } from "./setting-calls";

/** One chain's bridge: what it should be, where it is, and what it is now. */
export interface BridgeSurvey {
  name: SideName;
  parameters: ChainParameters;
  bridge: string;
  /** ERC-20 addresses by symbol. */
  tokens: Record<string, string>;
  state: BridgeState;
}

export interface Wiring {
  /** To be sent in this order. */
  calls: BridgeCall[];
  /** The tokens that cannot leave this chain yet, because the other would not pay them. */
  waiting: string[];
}

/** One token on one side. */
interface RouteEnd extends TokenParameters {
  address: string;
  route: BridgeState["routes"][number] | undefined;
}

function routeEnd({ name, parameters, tokens, state }: BridgeSurvey, symbol: string): RouteEnd {
  const token = parameters.tokens.find((candidate) => candidate.symbol === symbol);
  const address = token?.address ?? tokens[symbol];
  if (token === undefined || address === undefined) throw new DeploymentError(`There is no ${symbol} on ${name}`);
  return { ...token, address, route: state.routes.find((route) => route.token === address) };
}

function refuseOtherPartner(side: BridgeSurvey, partner: BridgeSurvey): void {
  const { remoteBridge } = side.state;
  if (remoteBridge === ZeroAddress || remoteBridge === partner.bridge) return;
  throw new DeploymentError(
    `The bridge on ${side.name} works with ${remoteBridge} on ${partner.name}, not with ${partner.bridge}. ` +
      "Restore that bridge's records: replacing one side is a migration, which these scripts do not make",
  );
}

/** A route's tokens and id are fixed for good, so parameters that disagree with them are a mistake. */
function refuseChangedRoute(local: BridgeSurvey, here: RouteEnd, there: RouteEnd): void {
  const { symbol, route, routeId } = here;
  const refuse = (problem: string): never => {
    throw new DeploymentError(`${symbol}'s route from ${local.name} ${problem}. Correct the parameters`);
  };
  if (route === undefined) {
    const { lastRouteId } = local.state;
    if (routeId <= lastRouteId) refuse(`is new, so its routeId must be above ${lastRouteId}`);
  } else if (routeIdOf(route.nextNonce) !== routeId) {
    refuse(`has the routeId ${routeIdOf(route.nextNonce)}, which cannot change to ${routeId}`);
  } else if (route.remoteToken !== there.address) {
    refuse(`leads to ${route.remoteToken}, which cannot change to ${there.address}`);
  }
}

/**
 * The reserve is filled only before XCN's route is accepted. That happens once, and until then no payout can have
 * drawn on the reserve, so the chain alone says whether it has been funded.
 */
function reserveCalls({ bridge, parameters, state }: BridgeSurvey): BridgeCall[] {
  const valueRpc = parameters.reserveRpc - state.reserveRpc;
  if (valueRpc <= 0n) return [];
  return [{ ...bridgeCall(bridge, `Fund the reserve with ${formatRpcAmount(valueRpc)} XCN`, "fundReserve"), valueRpc }];
}

function wireRoute(local: BridgeSurvey, remote: BridgeSurvey, symbol: string): Wiring {
  const [here, there] = [routeEnd(local, symbol), routeEnd(remote, symbol)];
  refuseChangedRoute(local, here, there);
  refuseChangedRoute(remote, there, here);
  const { route, feeBps, minFee, minAmount, rateLimit } = here;
  const calls: BridgeCall[] = [];
  const add = (summary: string, name: Parameters<typeof bridgeCall>[2], ...args: unknown[]): void => {
    calls.push(bridgeCall(local.bridge, summary, name, [CHAINS[remote.name].kind, here.address, ...args]));
  };

  if (route === undefined) add(`Add ${symbol}'s route`, "addRoute", here.routeId, there.address, there.decimals);
  if (!isDeepStrictEqual(route?.rateLimit, rateLimit)) {
    const [wanted, current] = [describeRateLimit(rateLimit, here), route && describeRateLimit(route.rateLimit, here)];
    add(
      describeChange(`${symbol}'s rate limit`, wanted, current),
      "setRateLimit",
      rateLimit.capacity,
      rateLimit.windowSeconds,
    );
  }
  const fees = route?.feeRule ?? { feeBps: 0, minFee: 0n, minAmount: 0n };
  if (fees.feeBps !== feeBps || fees.minFee !== minFee || fees.minAmount !== minAmount) {
    add(
      describeChange(`${symbol}'s fees`, describeFees(here, here), route && describeFees(fees, here)),
      "setFees",
      feeBps,
      minFee,
      minAmount,
    );
  }

  const isAccepted = local.state.acceptedRoutes.get(there.routeId) === here.address;
  if (!isAccepted) {
    if (there.route !== undefined && sequenceOf(there.route.nextNonce) > 0) {
      throw new DeploymentError(
        `${symbol} has already left ${remote.name} by a route that ${local.name} does not accept. ` +
          "A predecessor may have paid those transfers, so the owner must choose the first nonce in acceptRoute",
      );
    }
    if (here.address === ZeroAddress) calls.push(...reserveCalls(local));
    add(`Accept ${symbol} from ${remote.name}`, "acceptRoute", nonceOf(there.routeId, 0), []);
  }

  const wouldBePaid =
    there.route?.isInboundOpen === true && remote.state.acceptedRoutes.get(here.routeId) === there.address;
  const isOutboundOpen = here.isOutboundOpen && (wouldBePaid || route?.isOutboundOpen === true);
  const { isInboundOpen } = here;
  if ((route?.isInboundOpen ?? false) !== isInboundOpen || (route?.isOutboundOpen ?? false) !== isOutboundOpen) {
    const summary = describeChange(
      `${symbol}'s route`,
      describeOpenness({ isInboundOpen, isOutboundOpen }),
      route && describeOpenness(route),
    );
    add(summary, "setRouteOpen", isOutboundOpen, isInboundOpen);
  }
  return { calls, waiting: here.isOutboundOpen && !isOutboundOpen ? [symbol] : [] };
}

/** The owner's calls that `local` lacks, as far as `remote`'s state allows them. Ownership itself is not among them. */
export function planWiring(local: BridgeSurvey, remote: BridgeSurvey): Wiring {
  refuseOtherPartner(local, remote);
  refuseOtherPartner(remote, local);
  const calls = settingCalls(local.bridge, local.state, local.parameters);
  if (local.state.remoteBridge === ZeroAddress) {
    const { kind, prefix } = CHAINS[remote.name];
    const args = [kind, remote.parameters.chainId, remote.bridge, encodeBytes32String(prefix)];
    calls.push(bridgeCall(local.bridge, `Connect to ${remote.bridge} on ${remote.name}`, "setChain", args));
  }
  const routes = local.parameters.tokens.map(({ symbol }) => wireRoute(local, remote, symbol));
  return {
    calls: [...calls, ...routes.flatMap((route) => route.calls)],
    waiting: routes.flatMap((route) => route.waiting),
  };
}
