import type { ErrorDescription } from "ethers";

import { ValidationError, type ValidationErrorCode } from "../amounts/errors";
import { REFUSALS } from "./bridge-contract";
import { ContractError, errorChain, printable } from "./errors";
import { leanInterface } from "./lean-interface";

type Args = Record<string, string>;

/** The reverts that mean "this transfer cannot be taken", under the codes that `validateTransfer` gives them. */
const INPUT_REFUSALS: Record<string, [ValidationErrorCode, (args: Args) => string]> = {
  AmountTooSmall: ["AMOUNT_TOO_SMALL", (a) => `Amount ${a.amount} is under the minimum of ${a.minimum} base units`],
  AmountTooLarge: ["INVALID_AMOUNT", (a) => `Amount ${a.amount} is over the maximum of ${a.maximum} base units`],
  AmountHasDust: ["INVALID_AMOUNT", (a) => `Amount ${a.amount} of the coin is not a multiple of ${a.step}`],
  ExceedsBridgedIn: ["INVALID_AMOUNT", (a) => `Amount ${a.amount} is more than the ${a.bridgedIn} that was bridged in`],
  FeeTooLow: ["INVALID_AMOUNT", (a) => `Fee ${a.fee} is under the route's fee of ${a.minimum}`],
  FeeExceedsAmount: ["INVALID_AMOUNT", (a) => `Fee ${a.fee} leaves nothing of ${a.amount}`],
  WrongValue: ["INVALID_AMOUNT", (a) => `The transaction's value is ${a.sent}, and must be ${a.expected}`],
  ShortDelivery: ["INVALID_AMOUNT", (a) => `${a.token} delivered ${a.received} of ${a.asked}: it takes a fee`],
  InvalidRecipient: [
    "INVALID_ADDRESS",
    (a) => `The recipient ${a.recipient} is zero, a bridge or a token, or a system address`,
  ],
  MalformedAddress: ["INVALID_ADDRESS", () => "The address is not of the form prefix:0x..."],
  MemoTooLong: ["INVALID_MEMO", (a) => `The message has ${a.length} bytes, and may have ${a.maximum}`],
  UnknownChain: ["UNSUPPORTED_CHAIN", () => "The bridge does not serve the recipient's chain"],
  NotHomeChain: ["UNSUPPORTED_CHAIN", (a) => `This bridge sends to chain ${a.homeChainId}, not ${a.chainId}`],
  UnknownRoute: ["TOKEN_NOT_REGISTERED", (a) => `The bridge does not carry ${a.token} to that chain`],
  RouteClosed: ["ROUTE_CLOSED", (a) => `The route of ${a.token} is closed`],
  OutboundPaused: ["BRIDGE_PAUSED", () => "The bridge is paused, and takes no transfers"],
  InboundPaused: ["BRIDGE_PAUSED", () => "The bridge is paused, and pays no transfers"],
  ERC20InsufficientBalance: ["INSUFFICIENT_BALANCE", (a) => `${a.sender} has ${a.balance}, and needs ${a.needed}`],
  ERC20InsufficientAllowance: ["INSUFFICIENT_ALLOWANCE", (a) => `${a.allowance} is approved, and ${a.needed} needed`],
};

/** The same for `require` strings: the public bridge's, and those of tokens from before custom errors. */
const REASONS: [RegExp, ValidationErrorCode][] = [
  [/amount must be greater than 0/i, "INVALID_AMOUNT"],
  [/(insufficient|exceeds) (spender )?allowance/i, "INSUFFICIENT_ALLOWANCE"],
  [/(insufficient|exceeds) balance/i, "INSUFFICIENT_BALANCE"],
];

const REVERT_DATA = /^0x([\da-f]{2}){4,}$/i;

/**
 * Turns a revert into a typed error. It takes what ethers, viem or a wallet threw, or the revert data itself.
 * `details.errorName` and `details.args` hold the contract's own error.
 *
 * @returns A `ValidationError` when the transfer's input or funds are at fault, otherwise a `ContractError`; undefined
 * when `error` holds no revert data of the bridge or a token.
 */
export function parseContractError(error: unknown): ValidationError | ContractError | undefined {
  for (const candidate of errorChain(error)) {
    const revert = typeof candidate === "string" && REVERT_DATA.test(candidate) && decode(candidate);
    if (revert) return toTypedError(revert, error);
  }
  return undefined;
}

function decode(data: string): ErrorDescription | undefined {
  try {
    return leanInterface().parseError(data) ?? undefined;
  } catch {
    return undefined;
  }
}

function toTypedError(
  { name, fragment, args: values }: ErrorDescription,
  cause: unknown,
): ValidationError | ContractError {
  const args: Args = Object.fromEntries(fragment.inputs.map((input, i) => [input.name || "reason", String(values[i])]));
  if (args.refusal) args.refusal = REFUSALS[Number(args.refusal)] ?? args.refusal;
  const details = { errorName: name, args, ...(name === "AmountTooSmall" && { minAmount: args.minimum }) };

  const refusal = INPUT_REFUSALS[name];
  if (refusal) return new ValidationError(refusal[1](args), refusal[0], details, { cause });

  const reason = name === "Error" ? (args.reason ?? "") : `${name}(${Object.values(args).join(", ")})`;
  const message = `The contract reverted: ${printable(reason)}`;
  const code = name === "Error" ? REASONS.find(([pattern]) => pattern.test(reason))?.[1] : undefined;
  return code
    ? new ValidationError(message, code, details, { cause })
    : new ContractError(message, "CONTRACT_REVERTED", details, { cause });
}
