import { ValidationError } from "./errors";
import { invalidAmount, toAmount, toDecimals } from "./integers";

/** Restates an amount in other decimals: multiplies, or divides rounding down. */
export function normalizeAmount(amount: bigint, fromDecimals: number | bigint, toDecimals: number | bigint): bigint {
  return (toAmount(amount) * oneToken(toDecimals)) / oneToken(fromDecimals);
}

/** The smallest amount, in the source's decimals, that is not zero at the destination. */
export function getMinimumTransferableAmount(fromDecimals: number | bigint, toDecimals: number | bigint): bigint {
  return oneToken(fromDecimals) / oneToken(toDecimals) || 1n;
}

/** Whether `validateTransferAmount` would pass. */
export function verifyTransferAmount(
  amount: bigint,
  fee: bigint,
  fromDecimals: number | bigint,
  toDecimals: number | bigint,
): boolean {
  try {
    validateTransferAmount(amount, fee, fromDecimals, toDecimals);
    return true;
  } catch {
    return false;
  }
}

/**
 * Checks that something arrives of `amount`, which includes `fee`. Both are in the source's decimals.
 *
 * @throws ValidationError `INVALID_AMOUNT` when either is negative or the fee eats the amount, and `AMOUNT_TOO_SMALL`
 * when the rest rounds to zero. `details.minAmount` is then the least that must remain after the fee.
 */
export function validateTransferAmount(
  amount: bigint,
  fee: bigint,
  fromDecimals: number | bigint,
  toDecimals: number | bigint,
): void {
  const net = toAmount(amount) - toAmount(fee, "fee");
  if (net <= 0n) throw invalidAmount(amount, `must exceed the fee of ${fee}`);
  const minimum = getMinimumTransferableAmount(fromDecimals, toDecimals);
  if (net < minimum) throw amountTooSmall(net, minimum, "Net amount");
}

export function amountTooSmall(amount: bigint, minimum: bigint, subject = "Amount"): ValidationError {
  return new ValidationError(
    `${subject} ${amount} is too small: the minimum is ${minimum} base units`,
    "AMOUNT_TOO_SMALL",
    { minAmount: String(minimum) },
  );
}

function oneToken(decimals: number | bigint): bigint {
  return 10n ** BigInt(toDecimals(decimals));
}
