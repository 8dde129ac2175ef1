import { isHexString } from "ethers";

import { quote, ValidationError } from "../../amounts/errors";

/** Reads a caller's 32-byte hash, in the lower case that nodes use. */
export function toHash(value: string, name: string): string {
  if (isHexString(value, 32)) return value.toLowerCase();
  throw new ValidationError(`Invalid ${name} ${quote(value)}: expected 0x and 64 hex digits`, "INVALID_HEX");
}

export function isSameHash(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}
