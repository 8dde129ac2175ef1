// Why a transaction gets no further. The submitter and the guard's pauser judge that alike.
import { formatAmount } from "../../amounts";
import { GWEI_DECIMALS } from "../../amounts/units";
import type { Chain } from "../../chain/chain";
import { leastFeeOf, type Market } from "../../chain/fees";
import type { NonceClaim, TransactionSender } from "../../chain/transaction-sender";
import { faultOf } from "../../sdk/node-faults";

function gwei(amountRpc: bigint): string {
  return `${formatAmount(amountRpc, GWEI_DECIMALS)} gwei`;
}

/** Why no offer within the cap would be mined now, if that is so. */
export function whyTooDear({ config }: Chain, market: Market): string | undefined {
  const [{ name, maxFeePerGasRpc: cap }, least] = [config, leastFeeOf(market)];
  return least > cap ? `Gas on ${name} costs ${gwei(least)}, and maxFeeGwei allows ${gwei(cap)}` : undefined;
}

/** What to say of a transaction that is overdue, and that no better offer can replace. */
export function whyNotMined(chain: Chain, market: Market): string {
  const atCap = market.isFixed ? "" : ", and maxFeeGwei and maxTipGwei allow no higher offer";
  return whyTooDear(chain, market) ?? `A transaction on ${chain.name} is not being mined${atCap}`;
}

/** Whether a broadcast failed because the node judged the transaction, and not for want of an answer. */
export function isRefusal(error: unknown): boolean {
  return !["no-answer", "rate-limited"].includes(faultOf(error));
}

/** Whether a higher price may cure a refusal. */
export async function isOutbid(
  sender: TransactionSender,
  { from, nonce }: Pick<NonceClaim, "from" | "nonce">,
  error: unknown,
): Promise<boolean> {
  const fault = faultOf(error);
  // In words that are not known here, a node may be saying that it has another transaction with this nonce.
  return fault === "underpriced" || (fault === "refused" && (await sender.nextNonce(from, "pending")) > nonce);
}
