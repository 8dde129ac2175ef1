import { ZeroAddress } from "ethers";

import { COIN_DECIMALS } from "../../amounts/units";
import { bridgeCall } from "../../deployment/bridge-call";
import type { Action, OperatorArguments } from "../../plugin/define-task";
import { CHAINS } from "../../sdk/chains";
import { type Change, operate } from "../operator";
import { Session } from "../session";
import type { Site } from "../site";
import { findRoute, listRoutes } from "../tokens";
import { inTokens } from "../wording";

interface Arguments extends OperatorArguments {
  token?: string;
  chain?: string;
}

export const run: Action<Arguments> = async (args, terminal, hre) => {
  const session = new Session(args, terminal, hre);

  const tokensOf = async (site: Site): Promise<{ token: string; symbol: string; decimals: number }[]> => {
    if (args.token !== undefined) return [await findRoute(session, site, args.token)];
    // Tips come in the coin, even where it has no route.
    const coin = { token: ZeroAddress, symbol: CHAINS[site.name].coin, decimals: COIN_DECIMALS };
    return [coin, ...(await listRoutes(session, site)).filter(({ token }) => token !== ZeroAddress)];
  };
  const plan = async (site: Site): Promise<Change> => {
    const treasury = await site.bridge.treasury();
    const change: Change = { site, calls: [], openTo: "treasury" };
    for (const unit of await tokensOf(site)) {
      const amount = await site.bridge.fees(unit.token);
      const summary = `Collect ${inTokens(amount, unit)} for the treasury, ${treasury}`;
      if (amount > 0n) change.calls.push(bridgeCall(site.described.bridge, summary, "collectFees", [unit.token]));
    }
    return change;
  };
  const changes = await Promise.all((await session.sitesOf(args.chain)).map(plan));
  return operate(session, { ...args, task: "collect-fees" }, changes);
};
