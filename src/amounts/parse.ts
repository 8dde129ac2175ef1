import { invalidAmount, MAX_UINT256, toDecimals } from "./integers";

const NUMBER = /^([+-]?)([\d,]*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const THOUSANDS = /^[1-9]\d{0,2}(,\d{3})+$/;
const UINT256_DIGITS = 78;

/**
 * Turns what a person typed into base units, exactly: it never rounds.
 *
 * @example parseAmount(" 1,234.50 ", 6); // 1234500000n
 * @throws ValidationError `INVALID_AMOUNT`, naming the cause, for text that is ambiguous or impossible.
 */
export function parseAmount(text: string, decimals: number | bigint): bigint {
  return parseDecimal(text, toDecimals(decimals));
}

/** The parser behind amounts and percentages. `name` is what an error calls the text. */
export function parseDecimal(text: unknown, decimals: number, name?: string): bigint {
  const refuse = (reason: string): Error => invalidAmount(text, reason, name);
  if (typeof text !== "string") throw refuse("pass a string, to keep precision");

  const trimmed = text.trim();
  if (!trimmed) throw refuse("it is empty");
  const [, sign, whole = "", fraction, exponent = "0"] = NUMBER.exec(trimmed) ?? [];
  if (!whole && !fraction) throw refuse("expected a number like 1234.5");
  if (sign === "-") throw refuse("it is negative");
  if (whole.includes(",")) {
    if (!THOUSANDS.test(whole)) throw refuse("commas only separate thousands");
    // Much of the world writes 1.234 as 1,234. A point or a second comma settles which is meant.
    if (fraction === undefined && !/,.*,/.test(whole)) {
      throw refuse("ambiguous comma; drop it or use a point");
    }
  }

  const digits = (whole.replaceAll(",", "") + (fraction ?? "")).replace(/^0+/, "");
  if (!digits) return 0n;

  // Sizes are judged on digit counts before any bigint is made, so 1e999999999 costs no more than 1e9.
  const length = digits.length - (fraction?.length ?? 0) + Number(exponent) + decimals;
  if (length > UINT256_DIGITS) throw refuse("exceeds uint256");
  if (length <= 0 || /[1-9]/.test(digits.slice(length))) {
    throw refuse(`too many decimals, at most ${decimals}`);
  }
  const amount = BigInt(digits.slice(0, length).padEnd(length, "0"));
  if (amount > MAX_UINT256) throw refuse("exceeds uint256");
  return amount;
}
