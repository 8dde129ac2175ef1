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

/** The address in a word of the stack. */
export function toAddress(word: bigint): string {
  return `0x${BigInt.asUintN(160, word).toString(16).padStart(40, "0")}`;
}

/** Whether what the frame did outlasts the transaction. */
export function isKept(frame: Frame | undefined): boolean {
  return frame === undefined || (frame.outcome === "success" && isKept(frame.parent));
}
