import { ProviderError } from "./hardhat-internals";

/** The JSON-RPC error codes of Goliath's relay. */
export const ErrorCode = {
  reverted: 3,
  rejected: -32000,
  gasLimitTooLow: -32003,
  timeRangeTooLong: -32004,
  gasLimitTooHigh: -32005,
  gasPriceTooLow: -32009,
  oversized: -32201,
  batchTooLarge: -32203,
  invalidRequest: -32600,
  unsupported: -32601,
  invalidParams: -32602,
  internal: -32603,
  unsupportedType: -32611,
  parse: -32700,
} as const;

/** An error whose code survives every Hardhat wrapper and server. */
export function rpcError(kind: keyof typeof ErrorCode, message: string): Error {
  return new ProviderError(message, ErrorCode[kind]);
}

/** The hash of a transaction that was mined and failed, which Hardhat reports by throwing. */
export function minedTransactionHash(error: unknown): string | undefined {
  const { transactionHash, data } = error as { transactionHash?: unknown; data?: { transactionHash?: unknown } | null };
  const hash = transactionHash ?? data?.transactionHash;
  return typeof hash === "string" ? hash : undefined;
}

/** What a failed call or transaction returned. An error without it is a refusal: nothing ran. */
export function revertData(error: unknown): string | undefined {
  const { data } = error as { data?: string | { data?: unknown } | null };
  const returned = typeof data === "string" ? data : data?.data;
  return typeof returned === "string" ? returned : undefined;
}
