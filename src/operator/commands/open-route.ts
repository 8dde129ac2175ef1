import { BridgeError } from "../../amounts";
import { readRoute, type Route } from "../../sdk/bridge-contract";
import { ChainKind, type ChainName, CHAINS } from "../../sdk/chains";
import { routeIdOf } from "../../sdk/nonce";
import type { BridgeEnd } from "../bridge-end";
import { changeRoutes, chooseRoutes, type ChosenRoute } from "../chosen-routes";
import { defineCommand } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { isForwardRoute, labelOf } from "../named-routes";
import { ROUTE_FLAGS, routeSwitchCall } from "../route-switch";

/** Whether this run opens a chain's end of its route with `other` inbound. */
type OpensToo = (chain: ChainName, other: ChainName) => boolean;

async function accepts(destination: BridgeEnd, origin: ChainName, route: Route, token: string): Promise<boolean> {
  const accepted = await destination.bridge.inboundRoutes(CHAINS[origin].kind, routeIdOf(route.nextNonce));
  return accepted.firstNonce !== 0n && accepted.token === token;
}

/** Why a transfer that leaves by a route would not be paid, or undefined. */
async function obstacleTo(
  bridges: DeployedBridges,
  { end: origin, route }: ChosenRoute,
  opensToo: OpensToo,
): Promise<string | undefined> {
  const destination = await bridges.endOn(route.to);
  const whyClosed = async ({ name, bridge }: BridgeEnd, from: ChainName, token: string): Promise<string | undefined> =>
    opensToo(name, from) || (await readRoute(bridge, CHAINS[from].kind, token))?.isInboundOpen
      ? undefined
      : `${name} has it closed: open it there first`;
  if (!isForwardRoute(origin.name, route)) {
    if (!(await accepts(destination, origin.name, route, route.remoteToken))) {
      return `${route.to} does not accept its route`;
    }
    return whyClosed(destination, origin.name, route.remoteToken);
  }

  const ethereum = await bridges.endOn("ethereum");
  const { remoteToken: original } = await origin.bridge.routes(ChainKind.Eth, route.token);
  if (!(await accepts(ethereum, origin.name, route, original))) return "ethereum does not accept its route";
  const wayBack = await readRoute(destination.bridge, origin.described.kind, route.remoteToken);
  if (wayBack === undefined || !(await accepts(ethereum, route.to, wayBack, original))) {
    return `ethereum accepts no route back from ${route.to}, which a return would need`;
  }
  return (await whyClosed(ethereum, origin.name, original)) ?? whyClosed(destination, "ethereum", route.remoteToken);
}

export default defineCommand({
  flags: ROUTE_FLAGS,

  async run(args, context) {
    const { direction } = args;
    const bridges = new DeployedBridges(args, context);
    const chosen = await chooseRoutes(bridges, await bridges.endsOf(args.chain), args);
    const opensToo: OpensToo = (chain, other) =>
      direction === "both" && chosen.some(({ end, route }) => end.name === chain && route.to === other);

    return changeRoutes(bridges, { ...args, task: "open-route" }, chosen, async (each) => {
      const { end, route } = each;
      // Nothing may leave by a route that its destination would not pay.
      const obstacle =
        direction === "inbound" || route.isOutboundOpen ? undefined : await obstacleTo(bridges, each, opensToo);
      if (obstacle === undefined) return routeSwitchCall(bridges, each, direction, true);
      throw new BridgeError(`${labelOf(bridges, route)} may not leave ${end.name}, since ${obstacle}`, "ROUTE_CLOSED");
    });
  },
});
