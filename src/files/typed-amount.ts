import { parseAmount } from "../amounts";

export function parseTypedAmount(text: string, decimals: number): bigint {
  return parseAmount(text, decimals);
}
