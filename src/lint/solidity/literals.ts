import type { BaseASTNode } from "./ast";
import { CONVERSION_FACTOR, exactly, FACTOR, type Quantity } from "./quantity";

const WEI_PER: Readonly<Record<string, number>> = { gwei: 1e9, szabo: 1e12, finney: 1e15, ether: 1e18 };

/** 1e14 is 0.0001 ether, or a million XCN. A smaller round number is as likely to be a correct amount of tinyxcn. */
const MIN_WEI = 1e14;
/** Above this a number is a bit mask or "unlimited". */
const MAX_WEI = 1e36;
/** How many zeros a figure that is written out must end in. Whole XCN in tinyxcn end in eight. */
const MIN_ZEROS = 12;

export function isInWeiRange(value: number): boolean {
  return value >= MIN_WEI && value <= MAX_WEI;
}

function looksLikeWei(digits: string, value: number): boolean {
  if (!isInWeiRange(value)) return false;
  if (/^(0x[\da-f]+|\d+)$/i.test(digits)) return BigInt(digits) % 10n ** BigInt(MIN_ZEROS) === 0n;
  // `50_000_000e8` is a large amount, written by someone who knows that XCN has 8 decimals.
  return Number(/e(\d+)$/i.exec(digits)?.[1]) >= MIN_ZEROS;
}

export function numberLiteral(node: BaseASTNode, written: string, denomination: string | null = null): Quantity {
  const digits = written.replaceAll("_", "");
  const weiPer = WEI_PER[denomination ?? ""];
  const value = Number(digits) * (weiPer ?? 1);
  const isDenominated = weiPer !== undefined;
  if (value === CONVERSION_FACTOR && denomination === null && /^(\d+|1e10)$/i.test(digits)) return FACTOR;
  return exactly(value, isDenominated || looksLikeWei(digits, value) ? [{ node, value, isDenominated }] : []);
}

export function power(node: BaseASTNode, base: number, exponent: number): Quantity {
  const value = base ** exponent;
  if (value === CONVERSION_FACTOR) return FACTOR;
  const isWei = base % 10 === 0 && isInWeiRange(value);
  return exactly(value, isWei ? [{ node, value, isDenominated: false }] : []);
}
