/** The values behind an error. Amounts are decimal strings of base units, so that it survives `JSON.stringify`. */
export type ErrorDetails = Readonly<Record<string, unknown>>;

/** The base of every error that this package throws. Branch on `code`: a message may be reworded. */
export class BridgeError<Code extends string = string> extends Error {
  override name = "BridgeError";
  declare readonly code: Code;
  declare readonly details: ErrorDetails;

  constructor(message: string, code: Code, details: ErrorDetails = {}, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
    this.details = details;
  }
}

export type ValidationErrorCode =
  | "INVALID_AMOUNT"
  | "AMOUNT_TOO_SMALL"
  | "DECIMAL_OVERFLOW"
  | "INVALID_ADDRESS"
  | "INVALID_CHECKSUM"
  | "INVALID_CHAIN"
  | "UNSUPPORTED_CHAIN"
  | "TOKEN_NOT_REGISTERED"
  | "INVALID_MEMO"
  | "INVALID_HEX"
  | "INVALID_ARGUMENT"
  | "UNSUPPORTED_OPERATION"
  | "BRIDGE_PAUSED"
  | "ROUTE_CLOSED"
  | "INSUFFICIENT_BALANCE"
  | "INSUFFICIENT_ALLOWANCE";

/** Input that cannot be used as it is. Nothing was sent. */
export class ValidationError extends BridgeError<ValidationErrorCode> {
  override name = "ValidationError";
}

/** Shows a caller's value in a message: short, and in printable ASCII, so that it cannot drive a terminal. */
export function quote(value: unknown): string {
  if (Object(value) === value) return "an object";
  const short = String(value).replace(/^(.{80}).+/s, "$1...");
  return (typeof value === "string" ? JSON.stringify(short) : short).replace(
    /[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** An error's message alone. Its other fields, which libraries fill with requests and URLs, never reach a log. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { shortMessage, code } = error as { shortMessage?: string; code?: string };
  return shortMessage ?? (error.message || code || error.name);
}
