import { bridgeCall } from "../deployment/bridge-call";
import { describeOpenness } from "../deployment/figures";
import { describeChange } from "../deployment/setting-calls";
import type { BridgeEnd } from "./bridge-end";
import type { Change } from "./changes";
import type { NamedRoute } from "./named-routes";
import { CHAINS_FLAG, CHANGE_FLAGS, type Direction, DIRECTION_FLAG, TOKEN_FLAG } from "./shared-flags";

export const ROUTE_FLAGS = { ...CHANGE_FLAGS, token: TOKEN_FLAG, chain: CHAINS_FLAG, direction: DIRECTION_FLAG };

/** Opens or closes one direction of a route, or both. A direction that is not named stays as it is. */
export function planRouteSwitch(end: BridgeEnd, route: NamedRoute, direction: Direction, isOpen: boolean): Change {
  const isOutboundOpen = direction === "inbound" ? route.isOutboundOpen : isOpen;
  const isInboundOpen = direction === "outbound" ? route.isInboundOpen : isOpen;
  const [wanted, current] = [describeOpenness({ isOutboundOpen, isInboundOpen }), describeOpenness(route)];
  const summary = describeChange(`${route.symbol}'s route`, wanted, current);
  const values = [route.chain, route.token, isOutboundOpen, isInboundOpen];
  return { end, calls: wanted === current ? [] : [bridgeCall(end.described.bridge, summary, "setRouteOpen", values)] };
}
