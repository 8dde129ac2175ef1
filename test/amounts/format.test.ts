import { expect } from "chai";
import { formatUnits } from "ethers";
import fc from "fast-check";

import { formatAmount, parseAmount, removeTrailingZeros } from "../../src/amounts";
import { amounts, expectRefusal, holds } from "./support";

describe("formatAmount", () => {
  it("writes plain text with at least one decimal place", () => {
    expect(formatAmount(100_000_000n, 6)).to.equal("100.0");
    expect(formatAmount(0n, 18)).to.equal("0.0");
    expect(formatAmount(70n, 0)).to.equal("70.0");
    expect(formatAmount(1_000_000_000n, 18)).to.equal("0.000000001");
    expect(formatAmount(10n ** 40n, 18)).to.equal("10000000000000000000000.0");
  });

  it("keeps the sign of a negative difference", () => {
    expect(formatAmount(-5n, 2)).to.equal("-0.05");
  });

  it("refuses a number that has lost precision", () => {
    expectRefusal(() => formatAmount(1e18, 18), "INVALID_AMOUNT", /lost precision/);
  });

  it("agrees with ethers", () => {
    holds(
      fc.property(amounts(), fc.integer({ min: 1, max: 80 }), (amount, decimals) => {
        expect(formatAmount(amount, decimals)).to.equal(formatUnits(amount, decimals));
      }),
    );
  });

  it("parses back exactly, with or without its trailing zeros", () => {
    holds(
      fc.property(amounts(), fc.nat(255), (amount, decimals) => {
        const text = formatAmount(amount, decimals);
        expect(parseAmount(text, decimals)).to.equal(amount);
        expect(parseAmount(removeTrailingZeros(text), decimals)).to.equal(amount);
      }),
    );
  });
});

describe("removeTrailingZeros", () => {
  it("strips the zeros that end a fraction", () => {
    const texts = ["123.450000", "100.0000", "42.0", "0.0", ".0", "5.", "1.0010", "1,000.50", "-1.50"];
    expect(texts.map(removeTrailingZeros)).to.eql(["123.45", "100", "42", "0", "0", "5", "1.001", "1,000.5", "-1.5"]);
  });

  it("leaves the zeros that carry value", () => {
    for (const text of ["100", "0", "1.5e10", "0x10", "v1.50", ""]) expect(removeTrailingZeros(text)).to.equal(text);
  });
});
