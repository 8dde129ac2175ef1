// A smart account's call can fail inside a transaction that succeeds. ERC-4337's EntryPoint and a Safe each log how the
// call ended, after the call's own logs, and under the id that the wallet gave it.
import { AbiCoder, dataSlice, zeroPadValue } from "ethers";

import { type Hex, isSameAddress } from "../../amounts";
import type { LogEntry } from "../events";
import type { LogFilter } from "./log-scan";

/** `UserOperationEvent(bytes32,address,address,uint256,bool,uint256,uint256)`, the same in every EntryPoint. */
const USER_OPERATION = "0x49628fd1471006c1482da88028e9ce4dbb080b815c9b0344d39e5a8e6ec1419f";
/** `UserOperationRevertReason(bytes32,address,uint256,bytes)` */
const USER_OPERATION_REVERT = "0x1c4fada7374c0a9ee8841fc38afe82932dc0f8e69012e927f061a8bae611a201";
/** `ExecutionSuccess(bytes32,uint256)` */
const SAFE_SUCCESS = "0x442e715f626346e8c54381002da614f62bee8d27386535b2521ec8540898556e";
/** `ExecutionFailure(bytes32,uint256)` */
const SAFE_FAILURE = "0x23428b18acfb3ea64b08dc0c1d296ea9c09702c09083ca5272e64d115b687d23";

export interface Outcome {
  /** The hash of the user operation or of the Safe's proposal. */
  id: string;
  isSuccess: boolean;
  isSafe: boolean;
}

/** How one of the account's calls ended, if the log says that. */
export function outcomeIn({ address, topics, data }: LogEntry, account: Hex): Outcome | undefined {
  const [topic, id, sender] = topics;
  if (topic === USER_OPERATION && id && sender === topicOfAddress(account) && data.length >= 130) {
    return { id, isSuccess: BigInt(dataSlice(data, 32, 64)) !== 0n, isSafe: false };
  }
  if ((topic !== SAFE_SUCCESS && topic !== SAFE_FAILURE) || !isSameAddress(address, account)) return undefined;
  // The hash is indexed from Safe 1.4 on.
  return { id: id ?? data.slice(0, 66), isSuccess: topic === SAFE_SUCCESS, isSafe: true };
}

/** Where the outcome of the call with this id may be logged. */
export function outcomeFilters(account: Hex, id: string): LogFilter[] {
  return [{ address: account, topics: [[SAFE_SUCCESS, SAFE_FAILURE]] }, { topics: [USER_OPERATION, id] }];
}

/** The data with which the account's user operation reverted. */
export function revertDataIn(logs: readonly LogEntry[], account: Hex): unknown {
  const log = logs.find(({ topics }) => topics[0] === USER_OPERATION_REVERT && topics[2] === topicOfAddress(account));
  try {
    return log && AbiCoder.defaultAbiCoder().decode(["uint256", "bytes"], log.data)[1];
  } catch {
    // Any contract in the bundle can log a look-alike.
    return undefined;
  }
}

export function topicOfAddress(address: string): string {
  return zeroPadValue(address, 32);
}
