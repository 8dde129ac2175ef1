import { expect } from "chai";
import { parseUnits } from "ethers";
import fc from "fast-check";

import { parseAmount, ValidationError } from "../../src/amounts";
import { amounts, expectRefusal, holds, UINT256 } from "./support";

describe("parseAmount", () => {
  for (const [text, decimals, expected] of [
    ["1.5", 6, 1_500_000n],
    [" \t1.5\r\n", 6, 1_500_000n],
    ["\ufeff\u00a01.5\u202f", 6, 1_500_000n],
    ["+1.5", 6, 1_500_000n],
    [".5", 6, 500_000n],
    ["5.", 6, 5_000_000n],
    ["007", 0, 7n],
    ["0", 18, 0n],
    ["0.000", 0, 0n],
    ["1,234.50", 6, 1_234_500_000n],
    ["1,234.", 0, 1_234n],
    ["1,234,567", 0, 1_234_567n],
    ["1.500000000000000000000000", 6, 1_500_000n],
    ["1e-7", 8, 10n],
    ["1.5E+3", 0, 1_500n],
    ["1500e-2", 0, 15n],
    ["0e999999999", 18, 0n],
    ["0.123456789123456789", 18, 123_456_789_123_456_789n],
    ["9007199254740993", 0, 9_007_199_254_740_993n],
    ["1.5", 6n, 1_500_000n],
    [String(UINT256), 0, UINT256],
  ]) {
    it(`reads ${JSON.stringify(text)} at ${decimals} decimals`, () => {
      expect(parseAmount(text, decimals)).to.equal(expected);
    });
  }

  for (const [cause, texts] of [
    [/empty/, ["", "  "]],
    [/ambiguous/, ["1,234", "123,456", "1,234e3"]],
    [/thousands/, ["1,5", "0,123", "0,123.4", "12,34.5", "1,,234.5", ",123.4", "1234,567.0", "1,234,", ","]],
    [/negative/, ["-1", "-.5", "-0"]],
    [
      /too many decimals, at most 6/,
      ["0.0000001", "0.0000000100", "1.0000001", "1e-7", "1e-999999999", `1e-${"9".repeat(400)}`],
    ],
    [/uint256/, [`${UINT256 + 1n}e-6`, "1e72", "1e999999999", `1e${"9".repeat(400)}`]],
    [/expected a number/, [".", "e5", "1e", "1.2.3", "1.234,50", "1 000", "1_000", "0x10", "NaN", "Infinity"]],
    [/expected a number/, ["$5", "5 USDC", "１２", "\u22121", "1\n2", "+-1"]],
    [/pass a string/, [0.1 + 0.2, 2 ** 53 + 2, 5, 5n, null, undefined, ["5"], Object.create(null)]],
  ]) {
    it(`refuses with ${cause}`, () => {
      for (const text of texts) expectRefusal(() => parseAmount(text, 6), "INVALID_AMOUNT", cause);
    });
  }

  it("refuses decimals that no token can have", () => {
    for (const decimals of [-1, 1.5, 256, NaN, undefined, null, "6", 10n ** 30n]) {
      expectRefusal(() => parseAmount("1", decimals), "DECIMAL_OVERFLOW", /decimals/);
    }
  });

  it("copes with a megabyte of digits", () => {
    const zeros = "0".repeat(1_000_000);
    expect(parseAmount(`${zeros}1.${zeros}`, 2)).to.equal(100n);
    for (const text of [`1${zeros}`, `.${zeros}1`, `${zeros}x`, `1${",000".repeat(250_000)}`]) {
      expect(expectRefusal(() => parseAmount(text, 2), "INVALID_AMOUNT").message.length).to.be.below(200);
    }
  });

  it("shows control characters in a message as escapes", () => {
    const { message } = expectRefusal(() => parseAmount("1\n\u001b[2J\u009b\u202e", 6), "INVALID_AMOUNT");
    expect(message).to.include(String.raw`"1\n\u001b[2J\u009b\u202e"`);
  });

  it("agrees with ethers on plain decimals", () => {
    holds(
      fc.property(amounts(128), fc.stringMatching(/^\d{1,18}$/), (whole, fraction) => {
        expect(parseAmount(`${whole}.${fraction}`, 18)).to.equal(parseUnits(`${whole}.${fraction}`, 18));
      }),
    );
  });

  it("reads grouped and scientific forms as the same amount", () => {
    holds(
      fc.property(amounts(), fc.nat(255), (amount, decimals) => {
        expect(parseAmount(`${amount.toLocaleString("en-US")}.0e-${decimals}`, decimals)).to.equal(amount);
      }),
    );
  });

  it("answers any text with a uint256 or a ValidationError", () => {
    holds(
      fc.property(fc.stringMatching(/^[0-9.,eE+\- ]{0,12}$/), (text) => {
        let amount;
        try {
          amount = parseAmount(text, 6);
        } catch (error) {
          return error instanceof ValidationError;
        }
        return amount >= 0n && amount <= UINT256;
      }),
    );
  });
});
