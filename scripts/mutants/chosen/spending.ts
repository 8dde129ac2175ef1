import { mutantsOf } from "../mutant";

const FEES = "chain/fees";
const SPENDING = "relayer/faults/spending.slow";

// prettier-ignore
export const SPENDING_MUTANTS = [
  mutantsOf("src/chain/fees.ts", [
    ["the tip has no cap", "min(tip, tipCeiling(maxFeePerGas, policy))", "tip", FEES, "advice to tip over the cap"],
    ["the fee has no cap", "barelyRaised(fee) > cap", "false", FEES, "advice to tip over the cap"],
    ["an offer is raised though it cannot be mined", "offer.maxFeePerGas >= leastFeeOf(market)", "true", FEES, "while the base fee is over the cap"],
    ["the tip climbs when the base fee is at fault", "rivalFee < baseFee + rivalTip", "false", FEES, "only as far as nodes demand"],
  ]),
  mutantsOf("src/relayer/delivery/gas-plan.ts", [
    ["a lone payout asks for the worst case's gas", "work > this.headroom", "true", SPENDING, "a limit that fits the work"],
  ]),
  mutantsOf("src/relayer/delivery/offer-terms.ts", [
    ["a refused transaction is offered again as it was", "gasLimit - BigInt(refusals % VARIANTS)", "gasLimit", SPENDING, "never offers the same twice"],
  ]),
  mutantsOf("src/relayer/delivery/chasing.ts", [
    ["a transfer's budget forgets what was spent", "BigInt(operation.gasSpent)", "0n", "relayer/faults/holds.slow", "what is left of its gas budget"],
  ]),
].flat();
