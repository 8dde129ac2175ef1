import { BridgeError } from "../../amounts";
import type { ApiErrorCode } from "../../sdk/api-types";

/** A refusal whose code and message go to the client. */
export class ApiError extends BridgeError<ApiErrorCode> {
  override name = "ApiError";

  constructor(code: ApiErrorCode, message: string) {
    super(message, code);
  }
}
