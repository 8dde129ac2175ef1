// The traces that Hardhat 2's EVM keeps of each request.
import { type Execution, type Frame, toAddress } from "./evm-rules/frames";

/** An item of a trace: a frame begins, an opcode runs, or a frame ends. */
export type TraceItem =
  | { to?: Uint8Array; codeAddress?: Uint8Array; value: bigint; gasLimit: bigint }
  | { opcode: string; stack?: bigint[]; stackTop?: bigint }
  | { executionResult: { result: FrameResult } };

/** A success has a reason and an output, a revert only an output, and a halt only a reason. */
interface FrameResult {
  gasUsed: bigint;
  reason?: number;
  output?: Uint8Array | { address?: Uint8Array };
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
      execution.inspected.add(toAddress(item.stack?.at(-1) ?? item.stackTop ?? 0n));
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
