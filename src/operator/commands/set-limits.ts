import { isDeepStrictEqual } from "node:util";

import { bridgeCall } from "../../deployment/bridge-call";
import type { Action, OperatorArguments } from "../../plugin/define-task";
import type { BridgeEnd } from "../bridge-end";
import { type Change, makeChanges } from "../changes";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag, required } from "../flags";
import { findRoute } from "../named-routes";
import { describeRateLimit, type LimitArguments, readRateLimit } from "../route-terms";

interface Arguments extends OperatorArguments, LimitArguments {
  token?: string;
  chain?: string;
}

export const run: Action<Arguments> = async (args, terminal, hre) => {
  const token = required("--token", args.token);
  if ((args.rateLimit ?? args.per) === undefined) throw invalidFlag("--rate-limit, --per", "give at least one");
  const bridges = new DeployedBridges(args, terminal, hre);

  const plan = async (end: BridgeEnd): Promise<Change> => {
    const route = await findRoute(bridges, end, token);
    const { capacity, window } = await end.bridge.getRateLimit(route.chain, route.token);
    const current = { capacity, windowSeconds: Number(window) };
    const limit = readRateLimit(args, route.decimals, current);
    if (limit.windowSeconds === 0) throw invalidFlag("--per", `missing, and ${route.symbol} has none yet`);
    const summary = `Limit ${route.symbol}'s payouts to ${describeRateLimit(limit, route)}`;
    const values = [route.chain, route.token, limit.capacity, limit.windowSeconds];
    const call = bridgeCall(end.described.bridge, summary, "setRateLimit", values);
    return { end, calls: isDeepStrictEqual(limit, current) ? [] : [call] };
  };
  const changes = await Promise.all((await bridges.endsOf(args.chain)).map(plan));
  return makeChanges(bridges, { ...args, task: "set-limits", isInParameters: true }, changes);
};
