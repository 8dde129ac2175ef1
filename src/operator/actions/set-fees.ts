import { bridgeCall } from "../../deployment/bridge-call";
import type { Action, OperatorArguments } from "../../plugin/define-task";
import { invalidFlag, required } from "../flags";
import { type Change, operate } from "../operator";
import { Session } from "../session";
import type { Site } from "../site";
import { describeFees, type FeeArguments, readFees } from "../terms";
import { findRoute } from "../tokens";

interface Arguments extends OperatorArguments, FeeArguments {
  token?: string;
  chain?: string;
}

export const run: Action<Arguments> = async (args, terminal, hre) => {
  const token = required("--token", args.token);
  if ((args.feeBps ?? args.minFee ?? args.minAmount) === undefined) {
    throw invalidFlag("--fee-bps, --min-fee, --min-amount", "give at least one");
  }
  const session = new Session(args, terminal, hre);
  // Deposits and withdrawals seldom cost the same, so both chains is no default here.
  const sites = await session.sitesOf(required("--chain", args.chain ?? session.target.network?.side));

  const plan = async (site: Site): Promise<Change> => {
    const route = await findRoute(session, site, token);
    const fees = readFees(args, route.decimals, route.feeRule);
    const [before, after] = [describeFees(route.feeRule, route), describeFees(fees, route)];
    const values = [route.chain, route.token, fees.feeBps, fees.minFee, fees.minAmount];
    const call = bridgeCall(site.described.bridge, `Set ${route.symbol}'s fee to ${after}`, "setFees", values);
    return { site, calls: before === after ? [] : [call] };
  };
  return operate(session, { ...args, task: "set-fees", isInParameters: true }, await Promise.all(sites.map(plan)));
};
