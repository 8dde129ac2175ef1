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
  /** Malformed, out of range or too precise, over `details.maxAmount`, or with a fee that does not fit. */
  | "INVALID_AMOUNT"
  /** Under the route's minimum, or nothing would arrive. See `details.minAmount`. */
  | "AMOUNT_TOO_SMALL"
  /** Decimals outside 0 to 255, or an amount over uint128 in the destination's decimals. */
  | "DECIMAL_OVERFLOW"
  /** Not an address, or a recipient that is a system address, a bridge or a token. */
  | "INVALID_ADDRESS"
  /** The address's mixed case shows a typo. */
  | "INVALID_CHECKSUM"
  /** An unknown chain, or two that should be the same and are not. */
  | "INVALID_CHAIN"
  /** This network does not serve the chain, or cannot forward to it. */
  | "UNSUPPORTED_CHAIN"
  /** The bridge has no route for the token. */
  | "TOKEN_NOT_REGISTERED"
  /** The memo is not text of at most 256 bytes. */
  | "INVALID_MEMO"
  /** Not hex, or of the wrong length. */
  | "INVALID_HEX"
  /** Any other bad argument. The message names it. */
  | "INVALID_ARGUMENT"
  /** This bridge, chain or wallet cannot do what was asked. */
  | "UNSUPPORTED_OPERATION"
  /** A bridge on the way is paused. */
  | "BRIDGE_PAUSED"
  /** The token's route is closed for now. */
  | "ROUTE_CLOSED"
  /** The sender lacks the tokens, or the coin for gas. */
  | "INSUFFICIENT_BALANCE"
  /** The sender has not approved the bridge for the amount. */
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
