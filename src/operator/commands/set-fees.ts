import { bridgeCall } from "../../deployment/bridge-call";
import { describeFees } from "../../deployment/figures";
import { changeRoutes, chooseRoutes } from "../chosen-routes";
import { defineCommand } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag } from "../flag-values";
import { subjectOf } from "../named-routes";
import { FEE_FLAGS, readFees } from "../route-terms";
import { CHANGE_FLAGS, NAMED_CHAINS_FLAG, ROUTES_TO_FLAG, TOKEN_FLAG } from "../shared-flags";

export default defineCommand({
  flags: {
    ...CHANGE_FLAGS,
    token: TOKEN_FLAG,
    chain: { ...NAMED_CHAINS_FLAG, help: `What the transfers leave. ${NAMED_CHAINS_FLAG.help}` },
    to: { ...ROUTES_TO_FLAG, help: "Where they go, or all (default: goliath from ethereum, and else ethereum)" },
    ...FEE_FLAGS,
  },

  async run(args, context) {
    if ((args.feeBps ?? args.minFee ?? args.minAmount) === undefined) {
      throw invalidFlag("--fee-bps, --min-fee, --min-amount", "give at least one");
    }
    const bridges = new DeployedBridges(args, context);
    // Routes seldom cost the same, so neither every chain nor every destination is a default here.
    const chosen = await chooseRoutes(bridges, await bridges.namedEnds(args.chain), {
      ...args,
      to: args.to ?? "usual",
    });

    return changeRoutes(bridges, { ...args, task: "set-fees" }, chosen, ({ end, route }) => {
      const fees = readFees(args, route.decimals, route.feeRule);
      const [before, after] = [describeFees(route.feeRule, route), describeFees(fees, route)];
      const summary = `Set ${subjectOf(bridges, route, "fee", "towards")} to ${after}`;
      const values = [route.chain, route.token, fees.feeBps, fees.minFee, fees.minAmount];
      return before === after ? undefined : bridgeCall(end.described.bridge, summary, "setFees", values);
    });
  },
});
