import { makeChanges } from "../changes";
import { defineCommand } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { findRoute } from "../named-routes";
import { planRouteSwitch, ROUTE_FLAGS } from "../route-switch";

export default defineCommand({
  flags: ROUTE_FLAGS,

  async run(args, context) {
    const bridges = new DeployedBridges(args, context);
    const options = { ...args, task: "close-route", isInParameters: true };
    return makeChanges(bridges, options, await bridges.endsOf(args.chain), async (end) =>
      planRouteSwitch(end, await findRoute(bridges, end, args.token), args.direction, false),
    );
  },
});
