import { BridgeError } from "../amounts/errors";

/** Loads a module that runs an EVM. The EVM is Hardhat's, which this package does not install. */
export function loadWithEvm<Module>(load: () => Module): Module {
  try {
    return load();
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    // Hardhat 3 is found, and does not export what the simulator imports.
    const isMissing = code === "MODULE_NOT_FOUND" || code === "ERR_PACKAGE_PATH_NOT_EXPORTED";
    if (!isMissing || !/^.*\bhardhat\b/.test(message)) throw cause;
    const advice = "Run npm install --save-dev hardhat@2. It needs no Hardhat project";
    throw new BridgeError(`This command runs an EVM, which is Hardhat 2's. ${advice}`, "NO_EVM", {}, { cause });
  }
}
