import { z } from "zod";

import { MAX_UINT128, parseAmount } from "../amounts";
import { quote } from "../amounts/errors";
import { addressField } from "../files/fields";

const SECONDS_PER_UNIT = { s: 1, m: 60, h: 3600, d: 86_400 };
const MAX_UINT32 = 2 ** 32 - 1;

const DURATION_HINT = 'expected a time such as "90s", "15m", "12h" or "7d"';

/** A span of time such as `90s`, `15m`, `12h` or `7d`, returned in seconds. */
export const durationField = z
  .string({ error: ({ input }) => (input === undefined ? undefined : DURATION_HINT) })
  .transform((text, context): number => {
    const [, count, unit] = /^(\d+) ?([smhd])$/.exec(text.trim()) ?? [];
    const seconds = Number(count) * SECONDS_PER_UNIT[unit as keyof typeof SECONDS_PER_UNIT];
    if (seconds <= MAX_UINT32) return seconds;
    context.addIssue(`${DURATION_HINT}, under 136 years, but got ${quote(text)}`);
    return z.NEVER;
  });

/** An amount as people write it. It stays text until its token's decimals are known. */
export const amountField = z.string({
  error: ({ input }) => (typeof input === "number" ? "write an amount in quotes, to keep its precision" : undefined),
});

/** Turns an `amountField` into base units, or reports it at `path`. */
export function toBaseUnits(text: string, decimals: number, path: string[], context: z.RefinementCtx): bigint {
  try {
    const amount = parseAmount(text, decimals);
    if (amount <= MAX_UINT128) return amount;
    context.addIssue({ code: "custom", path, message: `${quote(text)} is more than the bridge can count` });
  } catch (error) {
    context.addIssue({ code: "custom", path, message: (error as Error).message });
  }
  return 0n;
}

/** What the shipped parameter files have where the operator's own address must go. */
export const PLACEHOLDER = "REPLACE_ME";

/** An account that has a role. */
export const roleField = z
  .string()
  .refine((text) => text !== PLACEHOLDER, "still a placeholder")
  .pipe(addressField)
  .refine((address) => BigInt(address) !== 0n, "the zero address cannot have a role");
