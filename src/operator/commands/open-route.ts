import { BridgeError } from "../../amounts";
import { otherSide } from "../../deployment/parameters";
import { readRoute } from "../../sdk/bridge-contract";
import { routeIdOf } from "../../sdk/nonce";
import type { BridgeEnd } from "../bridge-end";
import { makeChanges } from "../changes";
import { defineCommand } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { findRoute, type NamedRoute } from "../named-routes";
import { planRouteSwitch, ROUTE_FLAGS } from "../route-switch";

/** Nothing may leave by a route that its destination would not pay. `opensToo`: this run opens the destination's end. */
async function checkDestination(
  origin: BridgeEnd,
  destination: BridgeEnd,
  route: NamedRoute,
  opensToo: boolean,
): Promise<void> {
  const { kind } = origin.described;
  const { token, firstNonce } = await destination.bridge.inboundRoutes(kind, routeIdOf(route.nextNonce));
  const isAccepted = firstNonce !== 0n && token === route.remoteToken;
  if (isAccepted && (opensToo || (await readRoute(destination.bridge, kind, token))?.isInboundOpen)) return;
  const reason = isAccepted ? "has it closed: open it there first" : "does not accept its route";
  throw new BridgeError(
    `${route.symbol} may not leave ${origin.name}, since ${destination.name} ${reason}`,
    "ROUTE_CLOSED",
  );
}

export default defineCommand({
  flags: ROUTE_FLAGS,

  async run(args, context) {
    const bridges = new DeployedBridges(args, context);
    const ends = await bridges.endsOf(args.chain);
    return makeChanges(bridges, { ...args, task: "open-route", isInParameters: true }, ends, async (end) => {
      const route = await findRoute(bridges, end, args.token);
      if (args.direction !== "inbound" && !route.isOutboundOpen) {
        const destination = await bridges.endOn(otherSide(end.name));
        await checkDestination(end, destination, route, args.direction === "both" && ends.includes(destination));
      }
      return planRouteSwitch(end, route, args.direction, true);
    });
  },
});
