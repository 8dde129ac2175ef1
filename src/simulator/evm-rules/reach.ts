/**
 * Tracing a transaction costs more than running it, so this finds the calls that need no trace: those that cannot reach
 * an opcode that pays, calls out or creates. It follows every path from the first byte, knowing only the code's own
 * constants and the selector and size of the calldata. Whatever it cannot follow counts as reaching one.
 */

/** The first word of the calldata, of which only the selector is known. */
const FIRST_WORD = "firstWord";
type Value = bigint | typeof FIRST_WORD | undefined;

const [DIV, SHR, CALLDATALOAD, CALLDATASIZE, JUMP, JUMPI, JUMPDEST] = [0x04, 0x1c, 0x35, 0x36, 0x56, 0x57, 0x5b];
const [PUSH0, PUSH32, DUP1, SWAP1, SWAP16] = [0x5f, 0x7f, 0x80, 0x90, 0x9f];
/** STOP, RETURN, REVERT, INVALID. */
const ENDS = new Set([0x00, 0xf3, 0xfd, 0xfe]);
const MAX_STEPS = 50_000;

const range = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, i) => first + i);

/**
 * How many words each harmless opcode takes and leaves. CALL, CALLCODE, DELEGATECALL, CREATE, CREATE2 and SELFDESTRUCT
 * are absent, like any opcode of a later fork. Nothing under a STATICCALL can pay or create.
 */
const HARMLESS = new Map(
  (
    [
      [0, 1, [0x30, ...range(0x32, 0x34), 0x36, 0x38, 0x3a, 0x3d, ...range(0x41, 0x48), 0x4a, ...range(0x58, 0x5a)]],
      [1, 1, [0x15, 0x19, 0x31, 0x35, 0x3b, 0x3f, 0x40, 0x49, 0x51, 0x54, 0x5c]],
      [
        2,
        1,
        [...range(0x01, 0x07), 0x0a, 0x0b, ...range(0x10, 0x14), ...range(0x16, 0x18), ...range(0x1a, 0x1d), 0x20],
      ],
      [3, 1, [0x08, 0x09]],
      [6, 1, [0xfa]],
      [1, 0, [0x50]],
      [2, 0, [0x52, 0x53, 0x55, 0x5d, 0xa0]],
      [3, 0, [0x37, 0x39, 0x3e, 0x5e, 0xa1]],
      [4, 0, [0x3c, 0xa2]],
      [5, 0, [0xa3]],
      [6, 0, [0xa4]],
    ] as [number, number, number[]][]
  ).flatMap(([takes, leaves, opcodes]) => opcodes.map((opcode) => [opcode, { takes, leaves }] as const)),
);

/** The arithmetic that compilers use to pick a function: SUB, LT, GT, EQ, ISZERO, AND. */
const FOLDS = new Map<number, (a: bigint, b: bigint) => bigint>([
  [0x03, (a, b) => BigInt.asUintN(256, a - b)],
  [0x10, (a, b) => BigInt(a < b)],
  [0x11, (a, b) => BigInt(a > b)],
  [0x14, (a, b) => BigInt(a === b)],
  [0x15, (a) => BigInt(a === 0n)],
  [0x16, (a, b) => a & b],
]);

function resultOf(opcode: number, operands: Value[], calldata: string): Value {
  const [a, b] = operands;
  if (opcode === CALLDATASIZE) return BigInt(calldata.length / 2 - 1);
  if (opcode === CALLDATALOAD) return a === 0n ? FIRST_WORD : undefined;
  if ((opcode === SHR && a === 224n && b === FIRST_WORD) || (opcode === DIV && a === FIRST_WORD && b === 1n << 224n)) {
    return BigInt(calldata.slice(0, 10).padEnd(10, "0"));
  }
  const areKnown = operands.every((operand) => typeof operand === "bigint");
  return areKnown ? FOLDS.get(opcode)?.(a as bigint, b as bigint) : undefined;
}

function explore(code: Buffer, calldata: string): boolean {
  const paths: { start: number; stack: Value[] }[] = [{ start: 0, stack: [] }];
  const seen = new Set<string>();
  let steps = 0;
  for (const { start, stack } of paths) {
    for (let at = start; at < code.length; at++) {
      const opcode = code.readUint8(at);
      if (++steps > MAX_STEPS) return true;
      if (ENDS.has(opcode)) break;

      if (opcode === JUMPDEST) {
        const state = `${at} ${stack.length} ${stack.join()}`;
        if (seen.has(state)) break;
        seen.add(state);
      } else if (opcode === JUMP || opcode === JUMPI) {
        const target = stack.pop();
        const condition = opcode === JUMP ? 1n : stack.pop();
        if (condition === 0n) continue;
        if (typeof target !== "bigint") return true;
        if (code[Number(target)] === JUMPDEST) paths.push({ start: Number(target), stack: [...stack] });
        if (typeof condition === "bigint") break;
      } else if (opcode >= PUSH0 && opcode <= PUSH32) {
        const size = opcode - PUSH0;
        stack.push(BigInt(`0x0${code.toString("hex", at + 1, at + 1 + size)}`));
        at += size;
      } else if (opcode >= DUP1 && opcode < SWAP1) {
        stack.push(stack.at(DUP1 - opcode - 1));
      } else if (opcode >= SWAP1 && opcode <= SWAP16) {
        const [top, other] = [stack.length - 1, stack.length - 2 - (opcode - SWAP1)];
        if (other < 0) break;
        [stack[top], stack[other]] = [stack[other], stack[top]];
      } else {
        const effect = HARMLESS.get(opcode);
        if (effect === undefined) return true;
        if (stack.length < effect.takes) break;
        const operands = stack.splice(stack.length - effect.takes).reverse();
        if (effect.leaves === 1) stack.push(resultOf(opcode, operands, calldata));
      }
    }
  }
  return false;
}

/** By code, then by selector and size of calldata. Chains share it, since tests deploy the same code again and again. */
const answers = new Map<string, Map<string, boolean>>();
const MAX_REMEMBERED = 1_000;

/** False only if running `code` on `calldata`, both in hex, can never pay anyone or create anything. */
export function mayPayOrCreate(code: string, calldata: string): boolean {
  if (code === "0x") return false;
  const known = answers.get(code) ?? new Map<string, boolean>();
  const key = `${calldata.slice(0, 10)} ${calldata.length}`;
  let answer = known.get(key);
  if (answer === undefined) {
    for (const cache of [answers, known]) if (cache.size >= MAX_REMEMBERED) cache.clear();
    answer = explore(Buffer.from(code.slice(2), "hex"), calldata);
    answers.set(code, known.set(key, answer));
  }
  return answer;
}
