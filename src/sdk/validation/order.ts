import { ZeroAddress } from "ethers";

import { type Hex, isSameAddress, MAX_UINT128, RPC_PER_TINYXCN, toAmount } from "../../amounts";
import { quote, ValidationError } from "../../amounts/errors";
import { isSystemAddress } from "../../amounts/goliath-facts";
import { invalidAmount } from "../../amounts/integers";
import { ChainKind } from "../chains";
import type { Network } from "../deployment";
import { chainOf, type NetworkChain } from "../network";
import { parsePrefixedAddress } from "../prefixed-address";
import type { TransferParams } from "./validation-types";

const MAX_MEMO_BYTES = 256;

/** The chains of a transfer. */
export interface Lane {
  source: NetworkChain;
  dest: NetworkChain;
  /** Ethereum, when its bridge forwards the transfer between two other chains. */
  via?: NetworkChain;
}

export function chainsOf({ source, via, dest }: Lane): NetworkChain[] {
  return via ? [source, via, dest] : [source, dest];
}

export function isForwarded({ source, dest }: Lane): boolean {
  return source.kind !== ChainKind.Eth && dest.kind !== ChainKind.Eth;
}

/** A transfer's input, parsed and checked as far as that needs no node. */
export interface Order extends Lane {
  token: Hex;
  amount: bigint;
  fee?: bigint;
  nativeFee: bigint;
  recipient: Hex;
  message: string;
}

export interface SentOrder extends Order {
  sender: Hex;
}

export function parseOrder(network: Network, params: TransferParams): SentOrder {
  if (typeof params !== "object" || params === null) {
    throw new ValidationError("Expected { token, amount, sender, recipient }", "INVALID_ARGUMENT");
  }
  const token = parsePrefixedAddress(params.token, "token");
  const sender = parsePrefixedAddress(params.sender, "sender");
  const recipient = parsePrefixedAddress(params.recipient, "recipient");
  const lane = laneOf(network, sender.chain, recipient.chain);
  if (token.chain !== sender.chain) {
    const message = `token: ${quote(params.token)} is not on the sender's chain, ${lane.source.name}`;
    throw new ValidationError(message, "INVALID_CHAIN", { field: "token" });
  }
  checkRecipient(lane, recipient.address);

  const nativeFee = toUint128(params.nativeFee ?? 0n, "nativeFee");
  checkWholeTinyxcn(lane.source, nativeFee, "nativeFee");
  return {
    ...lane,
    token: token.address,
    amount: toPositiveAmount(params.amount),
    fee: params.fee == null ? undefined : toUint128(params.fee, "fee"),
    nativeFee,
    sender: sender.address,
    recipient: recipient.address,
    message: checkedMemo(params.message ?? ""),
  };
}

export function laneOf(network: Network, sourceChain: ChainKind, destChain: ChainKind): Lane {
  const [source, dest] = [chainOf(network, sourceChain), chainOf(network, destChain)];
  if (sourceChain === destChain) {
    throw new ValidationError(`A transfer cannot both start and end on ${source.name}`, "INVALID_CHAIN");
  }
  return isForwarded({ source, dest }) ? { source, dest, via: chainOf(network, ChainKind.Eth) } : { source, dest };
}

/** Refuses the addresses that the description shows can never pass a payout on. */
export function checkRecipient(lane: Lane, recipient: Hex): void {
  if (recipient !== ZeroAddress && isSystemAddress(recipient)) {
    const message = `recipient: ${recipient} is a system address, which nobody owns and which Goliath refuses to pay`;
    throw new ValidationError(message, "INVALID_ADDRESS", { field: "recipient" });
  }
  const reserved = [ZeroAddress, ...chainsOf(lane).flatMap(({ bridge, tokens }) => [bridge, ...Object.values(tokens)])];
  if (reserved.some((address) => isSameAddress(address, recipient))) throw reservedRecipient(recipient);
}

export function reservedRecipient(recipient: Hex): ValidationError {
  const message = `recipient: ${recipient} is the zero address, a bridge or a token, where funds would be lost`;
  return new ValidationError(message, "INVALID_ADDRESS", { field: "recipient" });
}

/** Goliath drops the dust of a transaction's value, and refuses a value that is all dust. */
export function checkWholeTinyxcn(chain: NetworkChain, valueRpc: bigint, name: string): void {
  if (chain.kind !== ChainKind.Goliath || valueRpc % RPC_PER_TINYXCN === 0n) return;
  throw invalidAmount(valueRpc, `XCN has 18 decimals here, and moves in multiples of ${RPC_PER_TINYXCN}`, name);
}

export function toPositiveAmount(value: bigint): bigint {
  const amount = toUint128(value, "amount");
  if (amount === 0n) throw invalidAmount(value, "it is zero");
  return amount;
}

function toUint128(value: bigint, name: string): bigint {
  // "100" is far more likely to mean 100 tokens than 100 base units.
  if (typeof value === "string") throw invalidAmount(value, "pass base units as a bigint; see parseAmount", name);
  const amount = toAmount(value, name);
  if (amount > MAX_UINT128) throw invalidAmount(value, "exceeds uint128", name);
  return amount;
}

function checkedMemo(memo: string): string {
  if (typeof memo !== "string" || /\p{Surrogate}/u.test(memo)) {
    throw new ValidationError(`Invalid message ${quote(memo)}: expected well-formed text`, "INVALID_MEMO");
  }
  const { length } = new TextEncoder().encode(memo);
  if (length <= MAX_MEMO_BYTES) return memo;
  throw new ValidationError(`The message has ${length} bytes, and may have ${MAX_MEMO_BYTES}`, "INVALID_MEMO");
}
