import { changeRoutes, chooseRoutes } from "../chosen-routes";
import { defineCommand } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { ROUTE_FLAGS, routeSwitchCall } from "../route-switch";

export default defineCommand({
  flags: ROUTE_FLAGS,

  async run(args, context) {
    const bridges = new DeployedBridges(args, context);
    const chosen = await chooseRoutes(bridges, await bridges.endsOf(args.chain), args);
    return changeRoutes(bridges, { ...args, task: "close-route" }, chosen, (each) =>
      routeSwitchCall(bridges, each, args.direction, false),
    );
  },
});
