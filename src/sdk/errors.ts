import { BridgeError, type ErrorDetails, quote } from "../amounts/errors";
import type { ApiErrorCode } from "./api-types";

/** A node could not be reached, refused a call, or answered with something that is not JSON-RPC. */
export class RpcError extends BridgeError<"RPC_FAILED"> {
  override name = "RpcError";
}

/** The REST API's refusal, under its own code, or the lack of a usable answer. `details.status` is the HTTP status. */
export class ApiError extends BridgeError<ApiErrorCode | "API_UNREACHABLE" | "INVALID_RESPONSE"> {
  override name = "ApiError";
}

/** A revert that is no fault of the transfer's input. `details` has `errorName` and `args`, where they are known. */
export class ContractError extends BridgeError<"CONTRACT_REVERTED"> {
  override name = "ContractError";
}

export type TransferErrorCode =
  /** The API, the nodes and the wallet do not all serve the network that was asked for. */
  | "DEPLOYMENT_MISMATCH"
  /** The API says that it is not relaying. */
  | "BRIDGE_UNHEALTHY"
  /** The wallet is on another chain than the transfer starts on. */
  | "WRONG_CHAIN"
  /** The wallet has left the account that the transfer is from, or has sent from another. */
  | "WRONG_ACCOUNT"
  /** The user declined the wallet's prompt. */
  | "USER_REJECTED"
  /** The wallet failed in some other way. */
  | "WALLET_FAILED"
  /** The wallet used the transaction's nonce for something else, as it does to cancel. */
  | "TRANSACTION_REPLACED"
  /** The API reports the transfer as `FAILED`. See `details.operation`. */
  | "OPERATION_FAILED"
  /** The transfer was returned to its sender. */
  | "OPERATION_EXPIRED"
  /** The wait ran out of time. A transfer that was sent goes on. */
  | "TIMEOUT"
  /** The caller's signal ended the wait. A transfer that was sent goes on. */
  | "ABORTED";

/** Why a transfer, or the wait for it, stopped. If `details.ticket` is set, resume it: do not send it again. */
export class TransferError extends BridgeError<TransferErrorCode> {
  override name = "TransferError";
}

/** Adds what a later step knows to an error that this package has just made, keeping its class and its stack. */
export function amend<Amended extends BridgeError>(error: Amended, details: ErrorDetails, note?: string): Amended {
  const message = note ? `${error.message}. ${note}` : error.message;
  return Object.assign(error, { message, details: { ...error.details, ...details } });
}

const MAX_REASON_LENGTH = 300;

/** Another party's words, fit for a message: of bounded length, and unable to drive a terminal. */
export function printable(text: string): string {
  const short = text.length > MAX_REASON_LENGTH ? `${text.slice(0, MAX_REASON_LENGTH)}...` : text;
  return short.replace(/[^ -~]/g, (character) => quote(character).slice(1, -1));
}

/** A property of something that another library threw, or that a server sent. */
export function fieldOf(value: unknown, key: string): unknown {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>)[key] : undefined;
}

/** An error and the errors inside it, outermost first. Every wallet and library nests them differently. */
export function errorChain(error: unknown): unknown[] {
  const chain = new Set([error]);
  // A set's loop also visits what is added on the way, and each thing once.
  for (const outer of chain) {
    for (const key of ["data", "raw", "error", "info", "originalError", "cause"]) chain.add(fieldOf(outer, key));
  }
  return [...chain];
}
