import { BridgeError } from "../amounts/errors";

/** Loads a module that runs an EVM. The EVM is Hardhat's, which this package does not install. */
export function loadWithEvm<Module>(load: () => Module): Module {
  try {
    return load();
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code !== "MODULE_NOT_FOUND" || !/^.*\bhardhat\b/.test(message)) throw cause;
    const advice = "Run npm install --save-dev hardhat@2, or hardhat@3 on Node 22. It needs no Hardhat project";
    throw new BridgeError(`This command runs an EVM, which is Hardhat's. ${advice}`, "NO_EVM", {}, { cause });
  }
}
