// A route's fees and rate limit, as flags change them and as people read them.
import { BPS_DENOMINATOR, type FeeRule } from "../amounts";
import type { TokenParameters } from "../deployment/parameters";
import { figure, inTokens, span } from "./figures";
import { optional, readAmount, readInteger, readSeconds } from "./flags";

export type Fees = Omit<FeeRule, "step">;
export type RateLimit = TokenParameters["rateLimit"];

export interface FeeArguments {
  feeBps?: string;
  minFee?: string;
  minAmount?: string;
}

export interface LimitArguments {
  rateLimit?: string;
  per?: string;
}

type Unit = Parameters<typeof inTokens>[1];

/** A flag that is left out keeps its current value. */
export function readFees(args: FeeArguments, decimals: number, current: Fees): Fees {
  return {
    feeBps: optional(readInteger, "--fee-bps", args.feeBps, 0, Number(BPS_DENOMINATOR) - 1) ?? current.feeBps,
    minFee: optional(readAmount, "--min-fee", args.minFee, decimals) ?? current.minFee,
    minAmount: optional(readAmount, "--min-amount", args.minAmount, decimals) ?? current.minAmount,
  };
}

export function readRateLimit(args: LimitArguments, decimals: number, current: RateLimit): RateLimit {
  return {
    capacity: optional(readAmount, "--rate-limit", args.rateLimit, decimals) ?? current.capacity,
    windowSeconds: optional(readSeconds, "--per", args.per) ?? current.windowSeconds,
  };
}

export function describeFees({ feeBps, minFee, minAmount }: Fees, unit: Unit): string {
  return `${figure(BigInt(feeBps), 2)}%, at least ${inTokens(minFee, unit)}, on ${inTokens(minAmount, unit)} or more`;
}

export function describeRateLimit({ capacity, windowSeconds }: RateLimit, unit: Unit): string {
  return `${inTokens(capacity, unit)} per ${span(windowSeconds)}`;
}
