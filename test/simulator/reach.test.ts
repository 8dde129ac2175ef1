import { expect } from "chai";
import { hexlify, Interface } from "ethers";
import fc from "fast-check";
import hre from "hardhat";

import { mayPayOrCreate } from "../../src/simulator/evm-rules/reach";
import { createEvm, traceSilently } from "../../src/simulator/hardhat2";
import { NEW_ACCOUNT, owner } from "./support";

const CALLS_OUT = { f0: "CREATE", f1: "CALL", f2: "CALLCODE", f4: "DELEGATECALL", f5: "CREATE2", ff: "SELFDESTRUCT" };

describe("mayPayOrCreate", () => {
  it("tells a contract's functions apart", async () => {
    const { abi, deployedBytecode } = await hre.artifacts.readArtifact("ValueProbe");
    const may = (name, ...args) => mayPayOrCreate(deployedBytecode, new Interface(abi).encodeFunctionData(name, args));
    expect([may("record"), may("look"), may("paidTinyxcn", NEW_ACCOUNT)]).to.deep.equal([false, false, false]);
    expect(mayPayOrCreate(deployedBytecode, "0x")).to.equal(false);
    expect(may("forward", NEW_ACCOUNT, 1)).to.equal(true);
  });

  it("assumes the worst of a jump that it cannot follow, and of an opcode that it does not know", () => {
    expect(mayPayOrCreate("0x5f5456", "0x")).to.equal(true);
    expect(mayPayOrCreate("0x5f1e", "0x")).to.equal(true);
  });

  it("never clears a program that the EVM runs into a call or a creation, whatever comes before the jump", async () => {
    const evm = await createEvm({
      chainId: 1,
      hardfork: "cancun",
      accounts: [{ privateKey: owner.privateKey, balance: 1n }],
    });
    const hex = (byte) => byte.toString(16).padStart(2, "0");
    const reaches = async (code, data) => {
      const trace = await traceSilently(evm, [
        { to: NEW_ACCOUNT, data, gas: "0x100000" },
        "latest",
        { [NEW_ACCOUNT]: { code } },
      ]);
      return trace.some(({ opcode }) => Object.values(CALLS_OUT).includes(opcode));
    };

    // A wrong count of what an opcode takes or leaves would move the one non-zero word away from the top.
    let reached = 0;
    for (let opcode = 0; opcode < 256; opcode++) {
      if (opcode >= 0x60 && opcode < 0x80) continue;
      for (let pops = 0; pops <= 8; pops++) {
        const start = `${"5f".repeat(17)}6001${"5f".repeat(7)}${hex(opcode)}${"50".repeat(pops)}`;
        const code = `0x${start}60${hex(start.length / 2 + 4)}57005bf1`;
        if (!mayPayOrCreate(code, "0x")) expect(await reaches(code, "0x"), code).to.equal(false);
        else reached++;
      }
    }
    expect(reached).to.be.within(256, 1_500);

    const pieces = [
      "5f35",
      "60e01c",
      "5f3560e01c",
      "36",
      "6001",
      "6004",
      "5f",
      "03",
      "04",
      "10",
      "11",
      "14",
      "15",
      "16",
      "80",
      "90",
      "91",
    ];
    const programs = fc.array(fc.constantFrom(...pieces), { maxLength: 6 });
    const calldata = fc.uint8Array({ max: 1, maxLength: 5 }).map(hexlify);
    const isSound = fc.asyncProperty(programs, calldata, fc.boolean(), async (program, data, callsIfTaken) => {
      const start = `5f60016004${program.join("")}`;
      const code = `0x${start}60${hex(start.length / 2 + 4)}57${callsIfTaken ? "005bf1" : "f15b00"}`;
      return mayPayOrCreate(code, data) || !(await reaches(code, data));
    });
    await fc.assert(isSound, { seed: 327, numRuns: 1_000, includeErrorInReport: true });
  });
});
