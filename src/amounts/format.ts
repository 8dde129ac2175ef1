import { type IntegerLike, toDecimals, toInteger } from "./integers";

/**
 * Writes base units as plain decimal text with at least one decimal place, which `parseAmount` reads back exactly.
 * A negative difference keeps its sign. ethers' `formatUnits` differs at 0 decimals and stops at 80.
 *
 * @example formatAmount(100_000_000n, 6); // "100.0"
 */
export function formatAmount(amount: IntegerLike, decimals: number | bigint): string {
  const units = toInteger(amount);
  const places = toDecimals(decimals);
  const digits = String(units < 0n ? -units : units).padStart(places + 1, "0");
  const point = digits.length - places;
  return `${units < 0n ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point).replace(/0+$/, "") || "0"}`;
}

/** Drops the zeros that end a fraction: `123.450` gives `123.45`, and `100.0` gives `100`. Other text is unchanged. */
export function removeTrailingZeros(text: string): string {
  const [, whole, fraction] = /^([+-]?[\d,]*)\.(\d*[1-9])?0*$/.exec(text) ?? [];
  if (whole === undefined) return text;
  if (fraction) return `${whole}.${fraction}`;
  return /\d/.test(whole) ? whole : "0";
}
