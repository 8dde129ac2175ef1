import { bridgeCall } from "../../deployment/bridge-call";
import { describeFees } from "../../deployment/figures";
import type { BridgeEnd } from "../bridge-end";
import { type Change, makeChanges } from "../changes";
import { defineCommand } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag } from "../flag-values";
import { findRoute } from "../named-routes";
import { FEE_FLAGS, readFees } from "../route-terms";
import { CHANGE_FLAGS, NAMED_CHAINS_FLAG, TOKEN_FLAG } from "../shared-flags";

export default defineCommand({
  flags: {
    ...CHANGE_FLAGS,
    token: TOKEN_FLAG,
    chain: { ...NAMED_CHAINS_FLAG, help: `The chain that the transfers leave: ${NAMED_CHAINS_FLAG.help}` },
    ...FEE_FLAGS,
  },

  async run(args, context) {
    if ((args.feeBps ?? args.minFee ?? args.minAmount) === undefined) {
      throw invalidFlag("--fee-bps, --min-fee, --min-amount", "give at least one");
    }
    const bridges = new DeployedBridges(args, context);
    // Deposits and withdrawals seldom cost the same, so both chains is no default here.
    const ends = await bridges.namedEnds(args.chain);

    const plan = async (end: BridgeEnd): Promise<Change> => {
      const route = await findRoute(bridges, end, args.token);
      const fees = readFees(args, route.decimals, route.feeRule);
      const [before, after] = [describeFees(route.feeRule, route), describeFees(fees, route)];
      const values = [route.chain, route.token, fees.feeBps, fees.minFee, fees.minAmount];
      const call = bridgeCall(end.described.bridge, `Set ${route.symbol}'s fee to ${after}`, "setFees", values);
      return { end, calls: before === after ? [] : [call] };
    };
    return makeChanges(bridges, { ...args, task: "set-fees", isInParameters: true }, ends, plan);
  },
});
