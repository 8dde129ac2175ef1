import { invalidAmount, toAmount } from "./integers";
import { parseDecimal } from "./parse";

/** Basis points in 100%. */
export const BPS_DENOMINATOR = 10_000n;

/**
 * Reads a percentage of at most two decimals. A number is read by its digits and never multiplied, so 0.29 gives 29,
 * and one that float arithmetic has blurred, such as `0.1 + 0.2`, is refused.
 */
export function percentToBps(percent: string | number): bigint {
  // Up to here a double keeps both decimals. A larger one stays a number, which the parser refuses.
  const text = typeof percent === "number" && percent < 1e12 ? String(percent) : percent;
  return parseDecimal(text, 2, "percentage");
}

/** `bps` basis points of `amount`, rounded down. */
export function applyBps(amount: bigint, bps: bigint | number): bigint {
  return (toAmount(amount) * toAmount(bps, "bps")) / BPS_DENOMINATOR;
}

/** The least to accept for a quoted `amount`, rounded down. A tolerance of 100% would accept nothing, and is refused. */
export function applySlippage(amount: bigint, slippageBps: bigint | number = 0n): bigint {
  return applyBps(amount, BPS_DENOMINATOR - toPartialBps(slippageBps, "slippage"));
}

/** Reads a share that must leave something over. */
export function toPartialBps(value: bigint | number, name: string): bigint {
  const bps = toAmount(value, name);
  if (bps >= BPS_DENOMINATOR) throw invalidAmount(value, "must be under 10000 bps", name);
  return bps;
}
