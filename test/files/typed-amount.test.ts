import { expect } from "chai";
import fc from "fast-check";

import { figure } from "../../src/deployment/figures";
import { parseTypedAmount } from "../../src/files/typed-amount";

describe("A typed amount", () => {
  for (const [thousandths, ...spellings] of [
    [500n, "0,5", "0,500", ",5", "0.5"],
    [1_500n, "1,5", "1,50", "1.500"],
    [1_000_000n, "1 000", "1\u00a0000", "1\u202f000", "1'000", "1’000", "1_000", "1,000.0", "1.000,00", "1e3"],
    [1_234_567n, "1234,567", "1 234,567", "1.234,567", "1,234.567", "1 234.567"],
    [1_000_000_000n, "1.000.000", "1,000,000", " 1 000 000 "],
  ] as const) {
    it(`is the same as ${spellings.join(" and ")}`, () => {
      for (const text of spellings) expect(parseTypedAmount(text, 3), text).to.equal(thousandths);
    });
  }

  it("is refused with both spellings where a comma may mean either", () => {
    expect(() => parseTypedAmount("1,000", 6)).to.throw("ambiguous comma: write 1000 or 1.000");
    expect(() => parseTypedAmount("100,250", 6)).to.throw("write 100250 or 100.250");
  });

  it("is refused where its groups are uneven, and named as it was typed", () => {
    for (const text of ["1 00", "10 00 000", "1 000'000", "1.000.00", "1,2,3", "1.000,000.5", "0 500", "-0,5", "1,"]) {
      expect(() => parseTypedAmount(text, 6), text).to.throw(`"${text}"`);
    }
    expect(() => parseTypedAmount("0,55", 1)).to.throw(/"0,55".*too many decimals/);
  });

  it("can be any figure that a command prints", () => {
    const whole = fc.bigInt(0n, 10n ** 7n);
    fc.assert(
      fc.property(whole, fc.oneof(fc.constant(0n), whole), fc.integer({ min: 0, max: 18 }), (units, rest, decimals) => {
        const amount = units * 10n ** BigInt(decimals) + rest;
        expect(parseTypedAmount(figure(amount, decimals), decimals)).to.equal(amount);
      }),
      { seed: 1, examples: [[100_000n, 0n, 6]] },
    );
  });
});
