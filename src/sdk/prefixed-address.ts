import type { Hex } from "../amounts";
import { quote, ValidationError } from "../amounts/errors";
import { CHAIN_NAMES, type ChainKind, type ChainPrefix, CHAINS } from "./chains";
import { checkedAddress, checkedChainName } from "./network";

/** An account or token with its chain, such as `goliath:0x...`. The zero address is the chain's coin. */
export type PrefixedAddress = `${ChainPrefix}:${string}`;

export interface ChainAddress {
  chain: ChainKind;
  /** In its checksum form. */
  address: Hex;
}

/** @example toPrefixedAddress(ChainKind.Eth, usdc); // "eth:0xA0b8..." */
export function toPrefixedAddress(chain: ChainKind, address: string): PrefixedAddress {
  return `${CHAINS[checkedChainName(chain)].prefix}:${checkedAddress(address, "address")}`;
}

/**
 * Splits `prefix:0x...`. `field` is what an error calls it.
 *
 * @throws ValidationError `INVALID_ADDRESS`, `INVALID_CHECKSUM`, or `INVALID_CHAIN` for an unknown prefix.
 */
export function parsePrefixedAddress(text: string, field = "address"): ChainAddress {
  const { chain, rest } = splitPrefix(text, field);
  if (chain !== undefined) return { chain, address: checkedAddress(rest, field) };
  const message = `${field}: ${quote(text)} names no chain. Write it as eth:0x... or goliath:0x...`;
  throw new ValidationError(message, "INVALID_ADDRESS", { field });
}

/** The chain in a text's prefix, if it has one, and the rest of it, unchecked. */
export function splitPrefix(text: string | undefined, field: string): { chain?: ChainKind; rest: string } {
  const [, prefix, rest] = (typeof text === "string" && /^([^:]*):(.*)$/s.exec(text.trim())) || [];
  if (rest === undefined) return { rest: text as string };
  const chain = Object.values(CHAINS).find((candidate) => candidate.prefix === prefix);
  if (chain) return { chain: chain.kind, rest };
  const known = CHAIN_NAMES.map((candidate) => CHAINS[candidate].prefix).join(", ");
  throw new ValidationError(`${field}: unknown chain ${quote(prefix)}. Use one of ${known}`, "INVALID_CHAIN", {
    field,
  });
}
