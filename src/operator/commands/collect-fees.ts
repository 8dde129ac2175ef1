import { ZeroAddress } from "ethers";

import { COIN_DECIMALS } from "../../amounts/units";
import { bridgeCall } from "../../deployment/bridge-call";
import { inTokens } from "../../deployment/figures";
import { CHAINS } from "../../sdk/chains";
import type { BridgeEnd } from "../bridge-end";
import { type Change, makeChanges } from "../changes";
import { chooseRoutes } from "../chosen-routes";
import { defineCommand, option } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { listRoutes } from "../named-routes";
import { CHAINS_FLAG, CHANGE_FLAGS, TOKEN_HELP } from "../shared-flags";

export default defineCommand({
  flags: { ...CHANGE_FLAGS, token: option("token", `${TOKEN_HELP} (default: all)`), chain: CHAINS_FLAG },

  async run(args, context) {
    const bridges = new DeployedBridges(args, context);
    const ends = await bridges.endsOf(args.chain);
    const { token: named } = args;
    const chosen =
      named === undefined
        ? undefined
        : await chooseRoutes(bridges, ends, { token: named, chain: args.chain, to: "all" });

    const tokensOf = async (end: BridgeEnd): Promise<{ token: string; symbol: string; decimals: number }[]> => {
      if (chosen) return chosen.flatMap((each) => (each.end === end ? each.route : []));
      // Tips come in the coin, even where it has no route.
      const coin = { token: ZeroAddress, symbol: CHAINS[end.name].coin, decimals: COIN_DECIMALS };
      return [coin, ...(await listRoutes(bridges, end)).filter(({ token }) => token !== ZeroAddress)];
    };
    const plan = async (end: BridgeEnd): Promise<Change> => {
      const treasury = await end.bridge.treasury();
      const change: Change = { end, calls: [], openTo: "treasury" };
      // A token has one account of fees, however many routes it has.
      for (const unit of new Map((await tokensOf(end)).map((each) => [each.token, each])).values()) {
        const amount = await end.bridge.fees(unit.token);
        const summary = `Collect ${inTokens(amount, unit)} for the treasury, ${treasury}`;
        if (amount > 0n) change.calls.push(bridgeCall(end.described.bridge, summary, "collectFees", [unit.token]));
      }
      return change;
    };
    return makeChanges(bridges, { ...args, task: "collect-fees" }, ends, plan);
  },
});
