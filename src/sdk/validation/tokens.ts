import { ZeroAddress } from "ethers";

import { type Hex, isSameAddress } from "../../amounts";
import { quote, ValidationError } from "../../amounts/errors";
import { CHAINS } from "../chains";
import { checkedAddress, type NetworkChain } from "../network";
import type { Lane } from "./order";

/** The address of a token given by its address, or by the symbol that the description or the chain's coin has. */
export function findToken(chain: NetworkChain, token: string): Hex {
  if (typeof token !== "string" || /^\s*0x/i.test(token)) return checkedAddress(token, "token");
  const tokens = { [CHAINS[chain.name].coin]: ZeroAddress, ...chain.tokens };
  const symbols = Object.keys(tokens);
  const symbol =
    symbols.find((candidate) => candidate === token) ??
    symbols.find((candidate) => candidate.toUpperCase() === token.trim().toUpperCase());
  if (symbol !== undefined) return checkedAddress(tokens[symbol] as string, `${chain.name}.tokens.${symbol}`);
  const message = `Unknown token ${quote(token)} on ${chain.name}: expected an address, or one of ${symbols.join(", ")}`;
  throw new ValidationError(message, "TOKEN_NOT_REGISTERED");
}

/** The symbol that the description or the chain's coin has for a token. */
export function symbolOf(chain: NetworkChain, token: string): string | undefined {
  if (token === ZeroAddress) return CHAINS[chain.name].coin;
  return Object.keys(chain.tokens).find((symbol) => isSameAddress(chain.tokens[symbol], token));
}

export function unlistedToken({ source, dest }: Lane, token: Hex): ValidationError {
  const message = `The bridge does not carry ${token} from ${source.name} to ${dest.name}`;
  return new ValidationError(message, "TOKEN_NOT_REGISTERED", { token });
}
