import { BridgeError } from "../../amounts";
import type { ApiErrorCode } from "../../sdk/api-types";

/** A refusal whose code and message go to the client. */
export class ApiError extends BridgeError<ApiErrorCode> {
  override name = "ApiError";

  constructor(code: ApiErrorCode, message: string) {
    super(message, code);
  }
}

/** A refusal that also says, in `Retry-After`, when to try again. */
export class TooManyRequests extends ApiError {
  readonly retryAfterSeconds: number;

  constructor(what: string, waitMs: number) {
    const seconds = Math.max(Math.ceil(waitMs / 1000), 1);
    super("RATE_LIMIT_EXCEEDED", `${what}: wait ${seconds} s`);
    this.retryAfterSeconds = seconds;
  }
}
