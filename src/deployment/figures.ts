import { type FeeRule, formatAmount, removeTrailingZeros } from "../amounts";
import type { TokenParameters } from "./parameters";

type Unit = Pick<TokenParameters, "decimals" | "symbol">;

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

export function moment(unixSeconds: number): string {
  return new Date(unixSeconds * 1000).toISOString().replace(".000", "");
}

export function describeFees({ feeBps, minFee, minAmount }: Omit<FeeRule, "step">, unit: Unit): string {
  return `${figure(BigInt(feeBps), 2)}%, at least ${inTokens(minFee, unit)}, on ${inTokens(minAmount, unit)} or more`;
}

export function describeRateLimit({ capacity, windowSeconds }: TokenParameters["rateLimit"], unit: Unit): string {
  return `${inTokens(capacity, unit)} per ${span(windowSeconds)}`;
}

export function describeOpenness(route: Pick<TokenParameters, "isInboundOpen" | "isOutboundOpen">): string {
  const word = (isOpen: boolean): string => (isOpen ? "open" : "closed");
  return `inbound ${word(route.isInboundOpen)}, outbound ${word(route.isOutboundOpen)}`;
}
