import { z } from "zod";

import { parseTypedAmount } from "./typed-amount";

export const AMOUNT_IN_QUOTES = 'write an amount in quotes, such as "0.5"';

/** An amount whose decimals are not known yet. It is text, since a number may already have lost digits. */
export const amountText = z.string({ error: ({ input }) => (input === undefined ? undefined : AMOUNT_IN_QUOTES) });

/** Turns an `amountText` into base units, or reports it at `path`. */
export function toBaseUnits(text: string, decimals: number, context: z.RefinementCtx, path: string[] = []): bigint {
  try {
    return parseTypedAmount(text, decimals);
  } catch (error) {
    context.addIssue({ code: "custom", path, message: (error as Error).message });
    return 0n;
  }
}

/** An amount as people type it, returned in base units. */
export function amountField(decimals: number): z.ZodType<bigint, string> {
  return amountText.transform((text, context) => toBaseUnits(text, decimals, context));
}
