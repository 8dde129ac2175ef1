/** The JSON-RPC error codes of Goliath's relay. */
export const ErrorCode = {
  reverted: 3,
  rejected: -32000,
  notFound: -32001,
  gasLimitTooLow: -32003,
  timeRangeTooLong: -32004,
  gasLimitTooHigh: -32005,
  notInBatch: -32007,
  gasPriceTooLow: -32009,
  missingFromBlock: -32011,
  oversized: -32201,
  batchTooLarge: -32203,
  invalidRequest: -32600,
  unsupported: -32601,
  invalidParams: -32602,
  internal: -32603,
  rateLimited: -32605,
  budgetSpent: -32606,
  unsupportedType: -32611,
  parse: -32700,
  reversedRange: -39013,
} as const;

/** Both Hardhats know an error of theirs by this mark, and pass its code on. */
class ProviderError extends Error {
  override readonly name = "ProviderError";

  constructor(
    message: string,
    readonly code: number,
  ) {
    super(message);
    Object.defineProperty(this, "_isProviderError", { value: true });
  }
}

/**
 * An error whose code survives every Hardhat wrapper and server. Where `message` says more than the relay does,
 * `relayMessage` has the relay's exact words, which are all that the realistic network sends.
 */
export function rpcError(kind: keyof typeof ErrorCode, message: string, relayMessage = message): Error {
  return Object.assign(new ProviderError(message, ErrorCode[kind]), { relayMessage });
}

/** How a call or an estimate fails for any cause but a revert. `cause` is a status name, unless the mirror is down. */
export function simulationError(cause: string, explanation?: string): Error {
  const words = `Error occurred during transaction simulation: ${cause}`;
  return rpcError("rejected", explanation === undefined ? words : `${words}. ${explanation}`, words);
}

/** Changes what an error says, in its stack too, which is what Mocha and Node print. */
export function reword(error: unknown, change: (message: string) => string): unknown {
  if (!(error instanceof Error)) return error;
  const { message, stack } = error;
  error.message = change(message);
  // On Hardhat's errors the stack has no setter.
  const value = stack?.replace(message, () => error.message);
  return Object.defineProperty(error, "stack", { value, writable: true, configurable: true });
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
