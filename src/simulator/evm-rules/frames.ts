import type { FrameResult, TraceItem } from "../hardhat-internals";

/** One call or creation in a transaction. */
export interface Frame {
  parent: Frame | undefined;
  /** Set if the frame is a call that moves value. */
  paidAddress: string | undefined;
  /** Set if the frame is a creation that succeeded. */
  createdAddress?: string;
  gas: bigint;
  gasUsed: bigint;
  outcome: "success" | "revert" | "outOfGas" | "halt";
  revertData?: string;
}

export interface Execution {
  /** In the order in which they began, so the first is the transaction's own. None if the EVM refused it. */
  frames: Frame[];
  /** The addresses whose code, or its size or hash, was looked at. */
  inspected: Set<string>;
}

/** Among the EVM's reasons for a halt. */
const OUT_OF_GAS = 0;

const hex = (bytes: Uint8Array): string => `0x${Buffer.from(bytes).toString("hex")}`;

function endingOf({ gasUsed, reason, output }: FrameResult): Partial<Frame> {
  if (output === undefined) return { gasUsed, outcome: reason === OUT_OF_GAS ? "outOfGas" : "halt" };
  if (output instanceof Uint8Array) return { gasUsed, outcome: "revert", revertData: hex(output) };
  return { gasUsed, outcome: "success", createdAddress: output.address && hex(output.address) };
}

export function readTrace(trace: TraceItem[]): Execution {
  const execution: Execution = { frames: [], inspected: new Set() };
  let current: Frame | undefined;
  for (const item of trace) {
    if ("opcode" in item) {
      if (!item.opcode.startsWith("EXTCODE")) continue;
      const address = BigInt.asUintN(160, item.stack?.at(-1) ?? item.stackTop ?? 0n);
      execution.inspected.add(`0x${address.toString(16).padStart(40, "0")}`);
    } else if ("executionResult" in item) {
      if (current !== undefined) current = Object.assign(current, endingOf(item.executionResult.result)).parent;
    } else {
      const to = item.to && hex(item.to);
      // A DELEGATECALL runs another address's code, and only repeats the value of its parent.
      const isPayment = item.value > 0n && item.codeAddress !== undefined && hex(item.codeAddress) === to;
      current = {
        parent: current,
        paidAddress: isPayment ? to : undefined,
        gas: item.gasLimit,
        gasUsed: 0n,
        outcome: "halt",
      };
      execution.frames.push(current);
    }
  }
  return execution;
}

/** Whether what the frame did outlasts the transaction. */
export function isKept(frame: Frame | undefined): boolean {
  return frame === undefined || (frame.outcome === "success" && isKept(frame.parent));
}
