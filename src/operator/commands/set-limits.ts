import { isDeepStrictEqual } from "node:util";

import { bridgeCall } from "../../deployment/bridge-call";
import { describeRateLimit } from "../../deployment/figures";
import type { BridgeEnd } from "../bridge-end";
import { type Change, makeChanges } from "../changes";
import { defineCommand } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag } from "../flag-values";
import { findRoute } from "../named-routes";
import { LIMIT_FLAGS, readRateLimit } from "../route-terms";
import { CHAINS_FLAG, CHANGE_FLAGS, TOKEN_FLAG } from "../shared-flags";

export default defineCommand({
  flags: { ...CHANGE_FLAGS, token: TOKEN_FLAG, chain: CHAINS_FLAG, ...LIMIT_FLAGS },

  async run(args, context) {
    if ((args.rateLimit ?? args.per) === undefined) throw invalidFlag("--rate-limit, --per", "give at least one");
    const bridges = new DeployedBridges(args, context);

    const plan = async (end: BridgeEnd): Promise<Change> => {
      const route = await findRoute(bridges, end, args.token);
      const { capacity, window } = await end.bridge.getRateLimit(route.chain, route.token);
      const current = { capacity, windowSeconds: Number(window) };
      const limit = readRateLimit(args, route.decimals, current);
      if (limit.windowSeconds === 0) throw invalidFlag("--per", `missing, and ${route.symbol} has none yet`);
      const summary = `Limit ${route.symbol}'s payouts to ${describeRateLimit(limit, route)}`;
      const values = [route.chain, route.token, limit.capacity, limit.windowSeconds];
      const call = bridgeCall(end.described.bridge, summary, "setRateLimit", values);
      return { end, calls: isDeepStrictEqual(limit, current) ? [] : [call] };
    };
    return makeChanges(
      bridges,
      { ...args, task: "set-limits", isInParameters: true },
      await bridges.endsOf(args.chain),
      plan,
    );
  },
});
