// A route's fees and rate limit, as flags change them and as people read them.
import { BPS_DENOMINATOR, type FeeRule } from "../amounts";
import type { TokenParameters } from "../deployment/parameters";
import { option, type ValuesOf } from "./command";
import { integerIn, readAmount, readPositiveSeconds } from "./flag-values";

export type Fees = Omit<FeeRule, "step">;
export type RateLimit = TokenParameters["rateLimit"];

/** Takes a percentage too, since that is how a fee is shown. */
function readBasisPoints(flag: string, text: string): number {
  const percent = /^(.*)%\s*$/.exec(text)?.[1];
  const count = percent === undefined ? text : String(readAmount(flag, percent, 2));
  return integerIn(0, Number(BPS_DENOMINATOR) - 1)(flag, count);
}

export const FEE_FLAGS = {
  feeBps: option("number", "The fee in hundredths of a percent, such as 25, or with its sign: 0.25%", readBasisPoints),
  minFee: option("amount", "The least fee, in whole tokens"),
  minAmount: option("amount", "The least that can be sent, in whole tokens"),
};

export const LIMIT_FLAGS = {
  rateLimit: option("amount", "The most that a chain pays out at once, in whole tokens. More is held"),
  per: option("time", "The time over which the rate limit refills, such as 12h or 1d", readPositiveSeconds),
};

export type FeeArguments = Partial<ValuesOf<typeof FEE_FLAGS>>;
export type LimitArguments = ValuesOf<typeof LIMIT_FLAGS>;

function amountOf(flag: string, text: string | undefined, decimals: number): bigint | undefined {
  return text === undefined ? undefined : readAmount(flag, text, decimals);
}

/** A flag that is left out keeps its current value. */
export function readFees(args: FeeArguments, decimals: number, current: Fees): Fees {
  return {
    feeBps: args.feeBps ?? current.feeBps,
    minFee: amountOf("--min-fee", args.minFee, decimals) ?? current.minFee,
    minAmount: amountOf("--min-amount", args.minAmount, decimals) ?? current.minAmount,
  };
}

export function readRateLimit(args: LimitArguments, decimals: number, current: RateLimit): RateLimit {
  return {
    capacity: amountOf("--rate-limit", args.rateLimit, decimals) ?? current.capacity,
    windowSeconds: args.per ?? current.windowSeconds,
  };
}
