// Amounts and spans as a message shows them.
import { formatAmount, removeTrailingZeros } from "./format";

export interface Unit {
  decimals: number;
  symbol: string;
}

/** Base units in whole tokens, exactly, such as `1,234.5`. A flag takes it back as it is. */
export function figure(amount: bigint, decimals: number): string {
  const plain = removeTrailingZeros(formatAmount(amount, decimals));
  const grouped = plain.replace(/\d+/, (whole) => BigInt(whole).toLocaleString("en-US"));
  // To much of the world, 1,234 is 1.234.
  return /^-?\d+,\d+$/.test(grouped) ? `${grouped}.0` : grouped;
}

/** Such as `1,234.5 USDC`. */
export function inTokens(amount: bigint, { decimals, symbol }: Unit): string {
  return `${figure(amount, decimals)} ${symbol}`;
}

/** A span in the largest unit that fits it exactly, as the flags take it. */
export function span(seconds: number): string {
  const units = Object.entries({ d: 86_400, h: 3600, m: 60 });
  const [unit, size] = units.find(([, length]) => seconds >= length && seconds % length === 0) ?? ["s", 1];
  return `${seconds / size}${unit}`;
}
