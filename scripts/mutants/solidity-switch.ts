// A bridge takes a minute to compile, so all the contracts' mutants are compiled once, each behind a switch. A constant
// in the bytecode says which one is on, and choosing another only rewrites that constant.
import { locate, type Mutant } from "./mutant";

export const SWITCH_FILE = "contracts/MutantSwitch.sol";

/** The constant, as compiled. It is no mutant's number, so all are off. */
const NONE = "6d7574616e74";

/** No calldata is long enough to change the result, but the optimizer cannot know that, and so keeps both branches. */
export const SWITCH_SOURCE = `// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

function isMutant(uint256 id) pure returns (bool isOn) {
    assembly ("memory-safe") {
        isOn := eq(id, xor(0x${NONE}, shr(255, calldatasize())))
    }
}
`;

/** A file with each of its mutants behind the switch. A mutant's number is its place in `all`. */
export function withSwitches(file: string, source: string, all: readonly Mutant[]): string {
  const places = all
    .flatMap((mutant, number) => (mutant.file === file ? { mutant, number, place: locate(mutant, source) } : []))
    .sort((a, b) => a.place[0] - b.place[0]);
  let [text, done] = ["", 0];
  for (const { mutant, number, place } of places) {
    if (place[0] < done) throw new Error(`"${mutant.name}" overlaps another mutant in ${file}`);
    const original = source.slice(...place);
    const either = original.endsWith(";")
      ? `if (isMutant(${number})) { ${mutant.replacement} } else { ${original} }`
      : `(isMutant(${number}) ? (${mutant.replacement}) : (${original}))`;
    text += source.slice(done, place[0]) + either;
    done = place[1];
  }
  return `${text}${source.slice(done)}\nimport {isMutant} from "${SWITCH_FILE}";\n`;
}

export function switchOn(bytecode: string, number: number): string {
  return bytecode.replaceAll(NONE, number.toString(16).padStart(NONE.length, "0"));
}
