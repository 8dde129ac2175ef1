import { parseAmount } from "../amounts";
import { quote, ValidationError } from "../amounts/errors";

/** Thousands set off by spaces, apostrophes or underscores, after which a comma or a point starts the fraction. */
const SPACED = /^([1-9]\d{0,2}([\s'’_])\d{3}(?:\2\d{3})*)(?:[.,](\d+))?$/;
/** Thousands set off by points, which a second point or a comma gives away. */
const POINTED = /^([1-9]\d{0,2}(\.)\d{3}(?=[.,])(?:\.\d{3})*)(?:,(\d+))?$/;
const DECIMAL_COMMA = /^\d*,\d+$/;
const AMBIGUOUS = /^[1-9]\d{0,2},\d{3}$/;

function inPlainSpelling(text: string): string {
  const [, whole, , fraction = "0"] = SPACED.exec(text) ?? POINTED.exec(text) ?? [];
  if (whole !== undefined) return `${whole.replace(/\D/g, "")}.${fraction}`;
  return DECIMAL_COMMA.test(text) ? text.replace(",", ".") : text;
}

/** `parseAmount` for flags and files. It also takes other countries' spellings, where they can mean only one thing. */
export function parseTypedAmount(text: string, decimals: number): bigint {
  const refuse = (message: string): ValidationError => new ValidationError(message, "INVALID_AMOUNT");
  const trimmed = text.trim();
  if (AMBIGUOUS.test(trimmed)) {
    const spellings = `${trimmed.replace(",", "")} or ${trimmed.replace(",", ".")}`;
    throw refuse(`Invalid amount ${quote(text)}: ambiguous comma: write ${spellings}`);
  }
  const plain = inPlainSpelling(trimmed);
  try {
    return parseAmount(plain, decimals);
  } catch (error) {
    throw refuse((error as Error).message.replace(quote(plain), () => quote(text)));
  }
}
