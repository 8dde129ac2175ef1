// The owner's calls that give a successor a route, of either kind.
import { bridgeCall } from "../../deployment/bridge-call";
import { isForwarded } from "../../deployment/chain-parameters";
import { type ChainName, CHAINS } from "../../sdk/chains";
import type { NamedRoute } from "../named-routes";
import type { Call } from "../send-call";

type NewRoute = Pick<NamedRoute, "symbol" | "to" | "token" | "remoteToken" | "remoteDecimals">;

/** `addRoute` or `addForwardRoute`, for the bridge at `bridge` on the chain `name`. */
export function addRouteCall(name: ChainName, bridge: string, route: NewRoute, routeId: number): Call {
  const { kind } = CHAINS[route.to];
  const method = isForwarded(name, route.to) ? "addForwardRoute" : "addRoute";
  const values = [kind, route.token, routeId, route.remoteToken, route.remoteDecimals];
  return bridgeCall(bridge, `Add ${route.symbol}'s route to ${route.to}`, method, values);
}

export interface InboundRoute {
  symbol: string;
  origin: ChainName;
  /** Where the origin's route leads. For a forward route, that is not the chain that accepts it. */
  boundFor: ChainName;
  /** On the chain that accepts it. */
  token: string;
  firstNonce: bigint;
  unpaidNonces: bigint[];
}

/** `acceptRoute` or `acceptForwardRoute`. */
export function acceptRouteCall(bridge: string, inbound: InboundRoute): Call {
  const { symbol, origin, boundFor, token, firstNonce, unpaidNonces } = inbound;
  const values = [CHAINS[origin].kind, token, firstNonce, unpaidNonces];
  const unpaid = unpaidNonces.length === 0 ? "" : `, with the unpaid nonces ${unpaidNonces.join(", ")}`;
  const { kind } = CHAINS[boundFor];
  return isForwarded(origin, boundFor)
    ? bridgeCall(bridge, `Accept ${symbol} from ${origin} for ${boundFor}${unpaid}`, "acceptForwardRoute", [
        ...values,
        kind,
      ])
    : bridgeCall(bridge, `Accept ${symbol} from ${origin}${unpaid}`, "acceptRoute", values);
}
