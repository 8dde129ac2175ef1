import { Interface, type InterfaceAbi } from "ethers";

import { bridgedTokenAbi, bridgeLockAbi, bridgeMintAbi } from "./abis.generated";

/** Parsing a bridge's ABI takes milliseconds, which an app that never uses it should not pay at start-up. */
function onFirstUse(abi: InterfaceAbi): () => Interface {
  let parsed: Interface | undefined;
  return () => (parsed ??= new Interface(abi));
}

export const lockInterface = onFirstUse(bridgeLockAbi);
export const mintInterface = onFirstUse(bridgeMintAbi);
export const tokenInterface = onFirstUse(bridgedTokenAbi);
