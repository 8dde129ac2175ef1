import { z } from "zod";

// What requests carry. Letter case means nothing here, since it has passed through URLs and other people's code.

export const addressText = z
  .string()
  .regex(/^0[xX][\da-fA-F]{40}$/, "expected an address: 0x and 40 hex digits")
  .toLowerCase();

export const hashText = z
  .string()
  .regex(/^0[xX][\da-fA-F]{64}$/, "expected 0x and 64 hex digits")
  .toLowerCase();

/** A whole number of base units, as decimal text. */
export function unitsText(maximum: bigint): z.ZodString {
  return z
    .string()
    .regex(/^\d{1,78}$/, { error: "expected a whole number of base units, as text", abort: true })
    .refine((text) => BigInt(text) <= maximum, `expected at most ${maximum}`);
}

/** A whole number in a query string. */
export function integerText(minimum: number, maximum: number): z.ZodType<number, string> {
  const error = `expected a whole number from ${minimum} to ${maximum}`;
  return z
    .string()
    .regex(/^\d{1,15}$/, error)
    .describe(`A whole number from ${minimum} to ${maximum}`)
    .transform(Number)
    .refine((value) => value >= minimum && value <= maximum, error);
}
