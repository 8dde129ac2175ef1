import { BridgeError } from "../amounts";

/** A deployment cannot go on. The message says what to do about it, and never holds a secret. */
export class DeploymentError extends BridgeError<"DEPLOYMENT_STOPPED"> {
  override name = "DeploymentError";

  constructor(message: string, options?: { cause?: unknown }) {
    super(message, "DEPLOYMENT_STOPPED", {}, options);
  }
}
