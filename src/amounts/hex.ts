import { getAddress, zeroPadValue } from "ethers";

import { quote, ValidationError } from "./errors";

/** Hex text, typed as viem types it. */
export type Hex = `0x${string}`;

const ADDRESS = /^0x[\da-fA-F]{40}$/;

/** Pads hex digits, with or without `0x`, on the left to `byteLength` bytes. It never truncates. */
export function padHexToBytes(hex: string, byteLength: number): Hex {
  try {
    const digits = hex.replace(/^0x/i, "");
    return zeroPadValue(`0x${digits.length % 2 ? "0" : ""}${digits}`, byteLength) as Hex;
  } catch {
    throw new ValidationError(`${quote(hex)} is not hex that fits ${byteLength} bytes`, "INVALID_HEX");
  }
}

/**
 * An address in its EIP-55 form. One written in a single case carries no checksum, and is accepted.
 *
 * @throws ValidationError `INVALID_ADDRESS`, or `INVALID_CHECKSUM` when its mixed case shows a typo.
 */
export function toChecksumAddress(address: string): Hex {
  const trimmed = typeof address === "string" ? address.trim() : "";
  // ethers would also take an ICAP address, or one without its 0x.
  if (!ADDRESS.test(trimmed)) {
    throw new ValidationError(`Invalid address ${quote(address)}: expected 0x and 40 hex digits`, "INVALID_ADDRESS");
  }
  try {
    return getAddress(trimmed) as Hex;
  } catch {
    throw new ValidationError(`Bad checksum in ${trimmed}: look for a typo`, "INVALID_CHECKSUM");
  }
}

/** Whether both are the same address, ignoring case and spaces around them. What is no address equals nothing. */
export function isSameAddress(a: string | null | undefined, b: string | null | undefined): boolean {
  const [left = "", right] = [a, b].map((address) => address?.trim().toLowerCase());
  return left === right && ADDRESS.test(left);
}
