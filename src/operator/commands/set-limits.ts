import { isDeepStrictEqual } from "node:util";

import { bridgeCall } from "../../deployment/bridge-call";
import { describeRateLimit } from "../../deployment/figures";
import { changeRoutes, chooseRoutes } from "../chosen-routes";
import { defineCommand } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag } from "../flag-values";
import { isForwardRoute, subjectOf } from "../named-routes";
import { LIMIT_FLAGS, readRateLimit } from "../route-terms";
import { CHAINS_FLAG, CHANGE_FLAGS, ROUTES_TO_FLAG, TOKEN_FLAG } from "../shared-flags";

export default defineCommand({
  flags: { ...CHANGE_FLAGS, token: TOKEN_FLAG, chain: CHAINS_FLAG, to: ROUTES_TO_FLAG, ...LIMIT_FLAGS },

  async run(args, context) {
    if ((args.rateLimit ?? args.per) === undefined) throw invalidFlag("--rate-limit, --per", "give at least one");
    const bridges = new DeployedBridges(args, context);
    const chosen = await chooseRoutes(bridges, await bridges.endsOf(args.chain), args);
    const direct = chosen.filter(({ end, route }) => !isForwardRoute(end.name, route));
    if (direct.length === 0) {
      throw invalidFlag("--to", "a route between two spokes has no rate limit: each leg uses that of its own route");
    }

    return changeRoutes(bridges, { ...args, task: "set-limits" }, direct, async ({ end, route }) => {
      const { capacity, window } = await end.bridge.getRateLimit(route.chain, route.token);
      const current = { capacity, windowSeconds: Number(window) };
      const limit = readRateLimit(args, route.decimals, current);
      if (limit.windowSeconds === 0) throw invalidFlag("--per", `missing, and ${route.symbol} has none yet`);
      const summary = `Limit ${subjectOf(bridges, route, "payouts", "from")} to ${describeRateLimit(limit, route)}`;
      const values = [route.chain, route.token, limit.capacity, limit.windowSeconds];
      const call = bridgeCall(end.described.bridge, summary, "setRateLimit", values);
      return isDeepStrictEqual(limit, current) ? undefined : call;
    });
  },
});
