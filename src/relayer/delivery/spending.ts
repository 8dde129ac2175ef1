import { formatAmount } from "../../amounts";
import { COIN_DECIMALS } from "../../amounts/units";
import type { RpcReceipt } from "../../chain/chain";
import { laneName } from "../../chain/lane-id";
import { CHAINS } from "../../sdk/chains";
import type { Metrics } from "../metrics";
import type { Operation } from "../model";
import type { Submission } from "../store/schema";

/** What each operation of a transaction is charged. A receipt does not say which payout used the gas. */
export function gasShareOf({ gasUsed }: RpcReceipt, operations: number): number {
  return Math.ceil(Number(gasUsed) / operations);
}

/**
 * Counts what a mined transaction cost, and the fee of each transfer on which it was the first to spend.
 *
 * @param operations As they were before they were charged.
 */
export function countSpending(
  metrics: Metrics,
  { origin, chain, maxFeePerGas }: Submission,
  { gasUsed, effectiveGasPrice, l1Fee }: RpcReceipt,
  operations: readonly Operation[],
): void {
  const lane = laneName({ origin, destination: chain });
  const costRpc = BigInt(gasUsed) * BigInt(effectiveGasPrice ?? maxFeePerGas) + BigInt(l1Fee ?? 0);
  metrics.gasSpent.inc({ lane, coin: CHAINS[chain].coin }, Number(formatAmount(costRpc, COIN_DECIMALS)));
  for (const { symbol, fee, decimals } of operations.filter(({ gasSpent }) => gasSpent === 0)) {
    metrics.feesEarned.inc({ lane, token: symbol }, Number(formatAmount(fee, decimals)));
  }
}
