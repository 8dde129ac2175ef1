import { applyBps, toPartialBps } from "./basis-points";
import { amountTooSmall } from "./decimals";
import { invalidAmount, MAX_UINT128, toAmount } from "./integers";
import { max } from "./min-max";

/** What a route charges. Amounts are in the token's decimals on the origin chain. */
export interface FeeRule {
  feeBps: number;
  minFee: bigint;
  /** The least gross amount that the route takes. */
  minAmount: bigint;
  /** The smallest amount that both chains can represent; 1 where nothing is lost. */
  step: bigint;
}

/** Where an amount goes: `gross + dust` is the amount, and `fee + net` is `gross`. */
export interface FeeBreakdown {
  /** Taken from the sender. */
  gross: bigint;
  /** Kept on the origin chain. */
  fee: bigint;
  /** Crosses the bridge. Still in the origin's decimals. */
  net: bigint;
  /** Stays with the sender. */
  dust: bigint;
}

/**
 * Splits an amount as the contracts do: the gross is rounded down to the route's step, then the fee to the same step.
 *
 * @throws ValidationError `INVALID_AMOUNT` for zero, a negative or more than a uint128, and `AMOUNT_TOO_SMALL`, with
 * the least amount that passes in `details.minAmount`.
 */
export function applyFeeRule(amount: bigint, rule: FeeRule): FeeBreakdown {
  const offered = toAmount(amount);
  if (offered === 0n) throw invalidAmount(amount, "it is zero");
  if (offered > MAX_UINT128) throw invalidAmount(amount, "exceeds uint128");
  const minimum = getMinimumAmount(rule);
  if (offered < minimum) throw amountTooSmall(offered, minimum);

  const gross = roundDown(offered, rule.step);
  const fee = roundDown(max(applyBps(gross, rule.feeBps), rule.minFee), rule.step);
  return { gross, fee, net: gross - fee, dust: offered - gross };
}

/** The least amount that `applyFeeRule` accepts: whole steps that reach `minAmount` and exceed the fee. */
export function getMinimumAmount({ feeBps, minFee, minAmount, step }: FeeRule): bigint {
  if (toAmount(step, "step") === 0n) throw invalidAmount(step, "it is zero", "step");
  // A rate under 100% always leaves something, so only the flat fee can eat an amount.
  toPartialBps(feeBps, "feeBps");
  return roundDown(max(toAmount(minAmount, "minAmount") - 1n, toAmount(minFee, "minFee")), step) + step;
}

function roundDown(amount: bigint, step: bigint): bigint {
  return amount - (amount % step);
}
