import { ZeroAddress } from "ethers";

import { type Hex, ValidationError } from "../../amounts";
import { fieldOf, printable } from "../errors";
import { leanInterface } from "../lean-interface";
import { checkedAddress, type NetworkChain } from "../network";
import type { EvmUnsignedTransaction } from "./builder-types";

export interface Call {
  method: string;
  args: unknown[];
  /** Default: the bridge. */
  to?: Hex;
  valueRpc?: bigint;
}

export function encode(chain: NetworkChain, { method, args, to, valueRpc }: Call): EvmUnsignedTransaction {
  try {
    const data = leanInterface().encodeFunctionData(method, args) as Hex;
    return { to: to ?? chain.bridge, data, value: valueRpc ?? 0n, chainId: chain.chainId };
  } catch (cause) {
    const [argument, reason] = [
      fieldOf(cause, "argument"),
      fieldOf(cause, "shortMessage") ?? fieldOf(cause, "message"),
    ];
    const message = `Invalid ${typeof argument === "string" && argument ? argument : "argument"} for ${method}`;
    throw new ValidationError(printable(`${message}: ${String(reason)}`), "INVALID_ARGUMENT", {}, { cause });
  }
}

/** The address of an ERC-20. `advice` says what to do with the coin instead. */
export function checkedErc20(token: string, advice: string): Hex {
  const address = checkedAddress(token, "token");
  if (address !== ZeroAddress) return address;
  throw new ValidationError(`token: the zero address is the chain's coin. ${advice}`, "INVALID_ADDRESS", {
    field: "token",
  });
}

export function unsupported(message: string): ValidationError {
  return new ValidationError(message, "UNSUPPORTED_OPERATION");
}
