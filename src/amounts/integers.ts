import { quote, ValidationError } from "./errors";

/** The largest amount that a bridge transfer can carry. */
export const MAX_UINT128 = 2n ** 128n - 1n;

export const MAX_UINT256 = 2n ** 256n - 1n;

/** A count of base units: a bigint, a safe integer, or its decimal or `0x` digits. */
export type IntegerLike = bigint | number | string;

export function invalidAmount(value: unknown, reason: string, name = "amount"): ValidationError {
  return new ValidationError(`Invalid ${name} ${quote(value)}: ${reason}`, "INVALID_AMOUNT");
}

/** Stricter than `BigInt()`, which reads `""` as 0 and takes a number that has already been rounded. */
export function toInteger(value: IntegerLike, name?: string): bigint {
  if (
    typeof value === "bigint" ||
    Number.isSafeInteger(value) ||
    (typeof value === "string" && /^(-?\d+|0x[\da-f]+)$/i.test(value))
  ) {
    return BigInt(value);
  }
  throw invalidAmount(value, Number.isInteger(value) ? "lost precision; pass a bigint" : "expected an integer", name);
}

/** Reads a count of base units that fits a uint256. `name` is what an error calls it. */
export function toAmount(value: IntegerLike, name?: string): bigint {
  const amount = toInteger(value, name);
  if (amount < 0n) throw invalidAmount(value, "it is negative", name);
  if (amount > MAX_UINT256) throw invalidAmount(value, "exceeds uint256", name);
  return amount;
}

/** Reads a token's decimals, a uint8 on chain. A bigint is what ethers returns for `decimals()`. */
export function toDecimals(decimals: number | bigint): number {
  const count = typeof decimals === "bigint" ? Number(decimals) : decimals;
  if (Number.isInteger(count) && count >= 0 && count <= 255) return count;
  throw new ValidationError(`Invalid decimals ${quote(decimals)}: expected 0 to 255`, "DECIMAL_OVERFLOW");
}
