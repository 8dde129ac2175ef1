import { bridgeCall } from "../deployment/bridge-call";
import { describeOpenness } from "../deployment/figures";
import { describeChange } from "../deployment/setting-calls";
import type { ChosenRoute } from "./chosen-routes";
import type { DeployedBridges } from "./deployed-bridges";
import { isForwardRoute, subjectOf } from "./named-routes";
import type { Call } from "./send-call";
import { CHAINS_FLAG, CHANGE_FLAGS, type Direction, DIRECTION_FLAG, ROUTES_TO_FLAG, TOKEN_FLAG } from "./shared-flags";

export const ROUTE_FLAGS = {
  ...CHANGE_FLAGS,
  token: TOKEN_FLAG,
  chain: CHAINS_FLAG,
  to: ROUTES_TO_FLAG,
  direction: DIRECTION_FLAG,
};

/** Opens or closes one direction of a route, or both. A direction that is not named stays as it is. */
export function routeSwitchCall(
  bridges: DeployedBridges,
  { end, route }: ChosenRoute,
  direction: Direction,
  isOpen: boolean,
): Call | undefined {
  const isOutboundOpen = direction === "inbound" ? route.isOutboundOpen : isOpen;
  // Nothing arrives by a forward route.
  const isInboundOpen = direction === "outbound" || isForwardRoute(end.name, route) ? route.isInboundOpen : isOpen;
  const [wanted, current] = [describeOpenness({ isOutboundOpen, isInboundOpen }), describeOpenness(route)];
  const summary = describeChange(subjectOf(bridges, route, "route", "with"), wanted, current);
  const values = [route.chain, route.token, isOutboundOpen, isInboundOpen];
  return wanted === current ? undefined : bridgeCall(end.described.bridge, summary, "setRouteOpen", values);
}
