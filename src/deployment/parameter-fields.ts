import { z } from "zod";

import { MAX_UINT128 } from "../amounts";
import { quote } from "../amounts/errors";
import { toBaseUnits } from "../files/amount-fields";
import { addressField } from "../files/fields";

const SECONDS_PER_UNIT: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400 };
const DURATION = /^(\d+)\s*([smhd]|(?:sec|second|min|minute|hr|hour|day)s?)$/i;
const MAX_UINT32 = 2 ** 32 - 1;

const DURATION_HINT = 'expected a time such as "90s", "15m", "12h" or "7d"';

/** A span of time such as `90s`, `15m`, `12h` or `7 days`, returned in seconds. */
export const durationField = z
  .string({ error: ({ input }) => (input === undefined ? undefined : DURATION_HINT) })
  .transform((text, context): number => {
    const [, count, unit = ""] = DURATION.exec(text.trim()) ?? [];
    // A capital M may be a month.
    const seconds = unit === "M" ? NaN : Number(count) * (SECONDS_PER_UNIT[unit.charAt(0).toLowerCase()] ?? NaN);
    if (seconds <= MAX_UINT32) return seconds;
    context.addIssue(`${DURATION_HINT}, under 136 years, but got ${quote(text)}`);
    return z.NEVER;
  });

/** Turns an amount into base units that the bridge can count, or reports it at `path`. */
export function toBridgeUnits(text: string, decimals: number, path: string[], context: z.RefinementCtx): bigint {
  const amount = toBaseUnits(text, decimals, context, path);
  if (amount <= MAX_UINT128) return amount;
  context.addIssue({ code: "custom", path, message: `${quote(text)} is more than the bridge can count` });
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
