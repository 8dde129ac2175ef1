// A form has a chain in one field, and a symbol or a plain address in another. The rest of the SDK has `prefix:0x...`.
import type { Hex } from "../../amounts";
import { quote, ValidationError } from "../../amounts/errors";
import { type ChainKind, CHAINS } from "../chains";
import type { Network } from "../deployment";
import { chainOf, checkedAddress, checkedChainName, type NetworkChain } from "../network";
import { type PrefixedAddress, splitPrefix, toPrefixedAddress } from "../prefixed-address";
import { findToken } from "./tokens";
import type { ChainChoice, TransferInput, TransferParams } from "./validation-types";

type Named = Partial<Pick<TransferInput, "token" | "sender" | "recipient">> & ChainChoice;

/** The chain in a field's prefix, or else `chosen`. Both may be given, if they agree. */
function chainFor(
  input: Named,
  field: "token" | "sender" | "recipient",
  choice: keyof ChainChoice,
): ChainKind | undefined {
  const [{ chain }, chosen] = [splitPrefix(input[field], field), input[choice]];
  if (chain === undefined || chosen === undefined || chain === chosen) return chain ?? chosen;
  const message = `${field}: ${quote(input[field])} is not on ${checkedChainName(chosen)}, which ${choice} names`;
  throw new ValidationError(message, "INVALID_CHAIN", { field });
}

function namesNoChain(input: Named, field: keyof Named, choice: keyof ChainChoice): ValidationError {
  const forms = [CHAINS.ethereum, CHAINS.goliath].map(({ prefix }) => `${prefix}:0x...`).join(" or ");
  const message = `${field}: ${quote(input[field])} names no chain. Write it as ${forms}, or pass ${choice}`;
  return new ValidationError(message, "INVALID_ADDRESS", { field });
}

export function sourceChainOf(input: Named): ChainKind {
  if (typeof input !== "object" || input === null) {
    throw new ValidationError("Expected { token, amount, sender, recipient }", "INVALID_ARGUMENT");
  }
  const chain = chainFor(input, "token", "sourceChain") ?? chainFor(input, "sender", "sourceChain");
  if (chain === undefined) throw namesNoChain(input, "token", "sourceChain");
  return chain;
}

function destChainOf(input: Named): ChainKind {
  const chain = chainFor(input, "recipient", "destChain");
  if (chain === undefined) throw namesNoChain(input, "recipient", "destChain");
  return chain;
}

/** An address with its own prefix, or else with that of `chain`. */
function prefixed(text: string, chain: ChainKind, field: string): PrefixedAddress {
  const split = splitPrefix(text, field);
  return toPrefixedAddress(split.chain ?? chain, checkedAddress(split.rest, field));
}

/** An address that is plain, or that has the prefix of `chain`. */
export function addressOn(chain: NetworkChain, text: string, field: string): Hex {
  const { chain: named = chain.kind, rest } = splitPrefix(text, field);
  if (named === chain.kind) return checkedAddress(rest, field);
  throw new ValidationError(`${field}: ${quote(text)} is not on ${chain.name}`, "INVALID_CHAIN", { field });
}

export function prefixedToken(network: Network, token: string, chain: ChainKind): PrefixedAddress {
  return toPrefixedAddress(chain, findToken(chainOf(network, chain), splitPrefix(token, "token").rest));
}

export function toTransferParams(network: Network, input: TransferInput): TransferParams {
  const source = sourceChainOf(input);
  return {
    ...input,
    token: prefixedToken(network, input.token, source),
    sender: prefixed(input.sender, source, "sender"),
    recipient: prefixed(input.recipient, destChainOf(input), "recipient"),
  };
}
