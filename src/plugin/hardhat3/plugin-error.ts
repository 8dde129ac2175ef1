import { HardhatPluginError } from "hardhat/plugins";

/** A fault that the user can mend. Both Hardhats have this class, and show it without a stack. */
export function pluginError(message: string, cause?: Error): Error {
  return new HardhatPluginError("goliath-bridge", message, cause);
}
