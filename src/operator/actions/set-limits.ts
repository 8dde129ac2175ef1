import { isDeepStrictEqual } from "node:util";

import { bridgeCall } from "../../deployment/bridge-call";
import type { Action, OperatorArguments } from "../../plugin/define-task";
import { invalidFlag, required } from "../flags";
import { type Change, operate } from "../operator";
import { Session } from "../session";
import type { Site } from "../site";
import { describeRateLimit, type LimitArguments, readRateLimit } from "../terms";
import { findRoute } from "../tokens";

interface Arguments extends OperatorArguments, LimitArguments {
  token?: string;
  chain?: string;
}

export const run: Action<Arguments> = async (args, terminal, hre) => {
  const token = required("--token", args.token);
  if ((args.rateLimit ?? args.per) === undefined) throw invalidFlag("--rate-limit, --per", "give at least one");
  const session = new Session(args, terminal, hre);

  const plan = async (site: Site): Promise<Change> => {
    const route = await findRoute(session, site, token);
    const { capacity, window } = await site.bridge.getRateLimit(route.chain, route.token);
    const current = { capacity, windowSeconds: Number(window) };
    const limit = readRateLimit(args, route.decimals, current);
    if (limit.windowSeconds === 0) throw invalidFlag("--per", `missing, and ${route.symbol} has none yet`);
    const summary = `Limit ${route.symbol}'s payouts to ${describeRateLimit(limit, route)}`;
    const values = [route.chain, route.token, limit.capacity, limit.windowSeconds];
    const call = bridgeCall(site.described.bridge, summary, "setRateLimit", values);
    return { site, calls: isDeepStrictEqual(limit, current) ? [] : [call] };
  };
  const changes = await Promise.all((await session.sitesOf(args.chain)).map(plan));
  return operate(session, { ...args, task: "set-limits", isInParameters: true }, changes);
};
