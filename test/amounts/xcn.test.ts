import path from "node:path";

import { expect } from "chai";
import fc from "fast-check";
import ts from "typescript";

import {
  formatRpcAmount,
  formatTinyxcn,
  parseTinyxcn,
  parseXcnForRpc,
  rpcAmountToTinyxcn,
  rpcAmountToTinyxcnExact,
  tinyxcnToRpcAmount,
} from "../../src/amounts";
import { amounts, expectRefusal, holds, UINT256 } from "./support";

describe("XCN units", () => {
  it("shows one balance in both units", () => {
    const [xcn, balanceTinyxcn, balanceRpc] = ["9000099.81460509", 900009981460509n, 9000099814605090000000000n];

    expect([parseTinyxcn(xcn), rpcAmountToTinyxcn(balanceRpc)]).to.eql([balanceTinyxcn, balanceTinyxcn]);
    expect([parseXcnForRpc(xcn), tinyxcnToRpcAmount(balanceTinyxcn)]).to.eql([balanceRpc, balanceRpc]);
    expect([formatTinyxcn(balanceTinyxcn), formatRpcAmount(balanceRpc)]).to.eql([xcn, xcn]);
  });

  it("rounds dust down, and refuses it in the exact forms", () => {
    expect(rpcAmountToTinyxcn(19_999_999_999n)).to.equal(1n);
    expectRefusal(() => rpcAmountToTinyxcnExact(19_999_999_999n), "INVALID_AMOUNT", /9999999999 of it is dust/);
    expect(parseXcnForRpc("0.000000001")).to.equal(1_000_000_000n);
    expectRefusal(() => parseTinyxcn("0.000000001"), "INVALID_AMOUNT", /at most 8/);
  });

  it("takes a safe integer, decimal digits or a JSON-RPC quantity", () => {
    for (const amount of [255, "255", "0xff"]) expect(tinyxcnToRpcAmount(amount)).to.equal(2_550_000_000_000n);
  });

  it("refuses a number that has lost precision, and what is no count of units", () => {
    for (const convert of [tinyxcnToRpcAmount, rpcAmountToTinyxcn, rpcAmountToTinyxcnExact, formatTinyxcn]) {
      expectRefusal(() => convert(2 ** 53), "INVALID_AMOUNT", /lost precision/);
      for (const amount of [1.5, NaN, "", " ", "1.5", true, null, []]) {
        expectRefusal(() => convert(amount), "INVALID_AMOUNT", /expected an integer/);
      }
    }
  });

  it("refuses a negative, and a result over uint256", () => {
    expectRefusal(() => rpcAmountToTinyxcn(-1n), "INVALID_AMOUNT", /negative/);
    expectRefusal(() => tinyxcnToRpcAmount(UINT256), "INVALID_AMOUNT", /uint256/);
  });

  it("converts there and back exactly, whatever dust is added on the way", () => {
    holds(
      fc.property(amounts(200), fc.bigInt(0n, 9_999_999_999n), (amountTinyxcn, dustRpc) => {
        const amountRpc = tinyxcnToRpcAmount(amountTinyxcn);
        expect(rpcAmountToTinyxcnExact(amountRpc)).to.equal(amountTinyxcn);
        expect(rpcAmountToTinyxcn(amountRpc + dustRpc)).to.equal(amountTinyxcn);
      }),
    );
  });

  it("does not compile a mix-up of units, and compiles their use with ethers and viem", () => {
    const program = ts.createProgram([path.join(__dirname, "xcn.types.ts")], {
      strict: true,
      skipLibCheck: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Preserve,
      types: [],
    });
    const errors = ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
      const line = file && file.getLineAndCharacterOfPosition(start).line + 1;
      return `${file?.fileName}:${line}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
    });
    expect(errors).to.eql([]);
  });
});
