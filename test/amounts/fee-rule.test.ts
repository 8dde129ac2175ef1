import { expect } from "chai";
import fc from "fast-check";

import { applyFeeRule, getMinimumAmount } from "../../src/amounts";
import { amounts, expectRefusal, holds, UINT128 } from "./support";

const FREE = { feeBps: 0, minFee: 0n, minAmount: 0n, step: 1n };

describe("applyFeeRule", () => {
  it("charges the larger of the rate and the flat fee", () => {
    const rule = { ...FREE, feeBps: 25, minFee: 5_000_000n };
    expect(applyFeeRule(100_000_000n, rule)).to.include({ fee: 5_000_000n, net: 95_000_000n });
    expect(applyFeeRule(10_000_000_000n, rule)).to.include({ fee: 25_000_000n, net: 9_975_000_000n });
  });

  it("rounds the gross down to the step, then the fee", () => {
    const breakdown = applyFeeRule(123_456n, { ...FREE, feeBps: 25, step: 100n });
    expect(breakdown).to.eql({ gross: 123_400n, fee: 300n, net: 123_100n, dust: 56n });
  });

  it("takes a uint128, and nothing outside it", () => {
    expect(applyFeeRule(UINT128, FREE).net).to.equal(UINT128);
    expectRefusal(() => applyFeeRule(UINT128 + 1n, FREE), "INVALID_AMOUNT", /uint128/);
    expectRefusal(() => applyFeeRule(0n, FREE), "INVALID_AMOUNT", /zero/);
    expectRefusal(() => applyFeeRule(-1n, FREE), "INVALID_AMOUNT", /negative/);
  });

  for (const [what, rule, minimum] of [
    ["rounds to zero", { step: 100n }, 100n],
    ["is under the minimum", { minAmount: 500n }, 500n],
    ["is under the minimum once rounded", { minAmount: 550n, step: 100n }, 600n],
    ["the flat fee eats", { minFee: 500n, step: 100n }, 600n],
  ]) {
    it(`gives the least workable amount for one that ${what}`, () => {
      const error = expectRefusal(() => applyFeeRule(minimum - 1n, { ...FREE, ...rule }), "AMOUNT_TOO_SMALL");
      expect(error.details).to.eql({ minAmount: String(minimum) });
      expect(applyFeeRule(minimum, { ...FREE, ...rule }).gross).to.equal(minimum);
    });
  }

  it("names the field of a rule that cannot work", () => {
    for (const [field, value] of [
      ["step", 0n],
      ["feeBps", 10_000],
      ["feeBps", 0.5],
      ["minFee", -1n],
      ["minAmount", undefined],
    ]) {
      expectRefusal(() => applyFeeRule(100n, { ...FREE, [field]: value }), "INVALID_AMOUNT", new RegExp(field));
    }
  });

  it("gives the verdict and the figures of the rule worked step by step", () => {
    const rules = fc.record({
      feeBps: fc.nat(9_999),
      minFee: amounts(16),
      minAmount: amounts(16),
      step: fc.constantFrom(1n, 7n, 10n, 1_000n),
    });
    holds(
      fc.property(amounts(24), fc.bigInt(-2n, 2n), fc.boolean(), rules, (drawn, offset, nearMinimum, rule) => {
        const amount = nearMinimum ? getMinimumAmount(rule) + offset : drawn;
        fc.pre(amount > 0n);
        const gross = (amount / rule.step) * rule.step;
        const rate = (gross * BigInt(rule.feeBps)) / 10_000n;
        const fee = ((rate > rule.minFee ? rate : rule.minFee) / rule.step) * rule.step;
        if (gross === 0n || gross < rule.minAmount || gross <= fee) {
          expectRefusal(() => applyFeeRule(amount, rule), "AMOUNT_TOO_SMALL");
        } else {
          expect(applyFeeRule(amount, rule)).to.eql({ gross, fee, net: gross - fee, dust: amount - gross });
        }
      }),
    );
  });
});
