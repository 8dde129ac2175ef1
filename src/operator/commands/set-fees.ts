import { bridgeCall } from "../../deployment/bridge-call";
import type { Action, OperatorArguments } from "../../plugin/define-task";
import type { BridgeEnd } from "../bridge-end";
import { type Change, makeChanges } from "../changes";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag, required } from "../flags";
import { findRoute } from "../named-routes";
import { describeFees, type FeeArguments, readFees } from "../route-terms";

interface Arguments extends OperatorArguments, FeeArguments {
  token?: string;
  chain?: string;
}

export const run: Action<Arguments> = async (args, terminal, hre) => {
  const token = required("--token", args.token);
  if ((args.feeBps ?? args.minFee ?? args.minAmount) === undefined) {
    throw invalidFlag("--fee-bps, --min-fee, --min-amount", "give at least one");
  }
  const bridges = new DeployedBridges(args, terminal, hre);
  // Deposits and withdrawals seldom cost the same, so both chains is no default here.
  const ends = await bridges.endsOf(required("--chain", args.chain ?? bridges.chosen.network?.side));

  const plan = async (end: BridgeEnd): Promise<Change> => {
    const route = await findRoute(bridges, end, token);
    const fees = readFees(args, route.decimals, route.feeRule);
    const [before, after] = [describeFees(route.feeRule, route), describeFees(fees, route)];
    const values = [route.chain, route.token, fees.feeBps, fees.minFee, fees.minAmount];
    const call = bridgeCall(end.described.bridge, `Set ${route.symbol}'s fee to ${after}`, "setFees", values);
    return { end, calls: before === after ? [] : [call] };
  };
  return makeChanges(bridges, { ...args, task: "set-fees", isInParameters: true }, await Promise.all(ends.map(plan)));
};
