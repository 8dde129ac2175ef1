// A tracer that needs only `debug_traceCall`, for an EVM that keeps its own traces to itself.
import type { Tracer } from "./engine";
import { type Execution, type Frame, toAddress } from "./evm-rules/frames";
import { type Rpc, toQuantity } from "./json-rpc";

/** A frame as geth's `callTracer` gives it. */
interface Call {
  type: string;
  to?: string;
  value?: string;
  gas: string;
  gasUsed: string;
  output?: string;
  error?: string;
  calls?: Call[];
}

interface Override {
  code?: string;
  balance?: string;
  nonce?: string;
  state?: Record<string, string>;
  stateDiff?: Record<string, string>;
}

function outcomeOf({ error }: Call): Frame["outcome"] {
  if (error === undefined) return "success";
  // A payment that the payer cannot afford fails as an empty revert does.
  if (/revert|insufficient (balance|funds)/i.test(error)) return "revert";
  return /out of gas/i.test(error) ? "outOfGas" : "halt";
}

function framesOf(call: Call, parent?: Frame): Frame[] {
  const outcome = outcomeOf(call);
  const frame: Frame = {
    parent,
    paidAddress: call.type === "CALL" && BigInt(call.value ?? 0) > 0n ? call.to : undefined,
    createdAddress: call.type.startsWith("CREATE") && outcome === "success" ? call.to : undefined,
    gas: BigInt(call.gas),
    gasUsed: BigInt(call.gasUsed),
    outcome,
    revertData: outcome === "revert" ? (call.output ?? "0x") : undefined,
  };
  // The end of a contract is listed as a frame too, though it runs no code.
  const inner = (call.calls ?? []).filter(({ type }) => type !== "SELFDESTRUCT");
  return [frame, ...inner.flatMap((each) => framesOf(each, frame))];
}

/** A trace of each opcode is large, and the rules ask for it only about a payee that may have no account. */
async function inspectedBy(evm: Rpc, call: unknown, block: unknown, frames: Frame[]): Promise<Set<string>> {
  const payees = new Set(frames.flatMap(({ parent, paidAddress }) => (parent && paidAddress) ?? []));
  const balances = await Promise.all([...payees].map((payee) => evm("eth_getBalance", payee, block)));
  if (!balances.includes("0x0")) return new Set();
  const { structLogs } = await evm<{ structLogs: { op: string; stack?: string[] }[] }>("debug_traceCall", call, block, {
    disableMemory: true,
    disableStorage: true,
  });
  const words = structLogs.flatMap(({ op, stack }) => (op.startsWith("EXTCODE") ? (stack?.at(-1) ?? []) : []));
  return new Set(words.map((word) => toAddress(BigInt(word.replace(/^(0x)?/, "0x")))));
}

async function trace(evm: Rpc, call: unknown, block: unknown): Promise<Execution> {
  const outer = await evm<Call>("debug_traceCall", call, block, { tracer: "callTracer" }).catch(() => undefined);
  // The EVM refuses the call, and will say why when it is made.
  const frames = outer === undefined ? [] : framesOf(outer);
  return { frames, inspected: await inspectedBy(evm, call, block, frames) };
}

async function write(evm: Rpc, address: string, { code, balance, nonce, state, stateDiff }: Override): Promise<void> {
  if (code !== undefined) await evm("hardhat_setCode", address, code);
  if (balance !== undefined) await evm("hardhat_setBalance", address, balance);
  if (nonce !== undefined) await evm("hardhat_setNonce", address, nonce);
  for (const [slot, word] of Object.entries({ ...state, ...stateDiff })) {
    await evm("hardhat_setStorageAt", address, toQuantity(BigInt(slot)), word);
  }
}

/** Hardhat 3's `debug_traceCall` ignores state overrides, so they are written to the ledger and then taken back. */
export function callTracerOf(evm: Rpc): Tracer {
  return async ([call, block, overrides]) => {
    const entries = Object.entries((overrides ?? {}) as Record<string, Override>);
    if (entries.length === 0) return trace(evm, call, block);
    const snapshot = await evm("evm_snapshot");
    try {
      for (const [address, override] of entries) await write(evm, address, override);
      return await trace(evm, call, block);
    } finally {
      await evm("evm_revert", snapshot);
    }
  };
}
