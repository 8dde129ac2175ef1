import { inspect } from "node:util";

import { HardhatPluginError } from "hardhat/plugins";

/**
 * A fault that the person at the terminal can mend, shown as one line. Hardhat takes any Linux without a display for a
 * CI server, and there prints the whole error after its message, so this one shows nothing more unless asked.
 */
export class OneLineError extends HardhatPluginError {
  constructor(message: string, cause?: Error) {
    super("goliath-bridge", message, cause);
    if (!process.argv.includes("--show-stack-traces")) Object.defineProperty(this, inspect.custom, { value: () => "" });
  }
}
