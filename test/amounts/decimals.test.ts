import { expect } from "chai";
import fc from "fast-check";

import {
  getMinimumTransferableAmount,
  normalizeAmount,
  validateTransferAmount,
  verifyTransferAmount,
} from "../../src/amounts";
import { amounts, expectRefusal, holds } from "./support";

describe("decimal helpers", () => {
  it("normalizes by multiplying, or by dividing and rounding down", () => {
    expect(normalizeAmount(1_500_000n, 6, 18)).to.equal(1_500_000_000_000_000_000n);
    expect(normalizeAmount(1_999_999_999_999n, 18, 6)).to.equal(1n);
    expect(normalizeAmount(100_000_000_000_000_000n, 24, 6)).to.equal(0n);
    expect(normalizeAmount(7n, 6, 6n)).to.equal(7n);
  });

  it("gives the least amount that survives", () => {
    expect(getMinimumTransferableAmount(18, 8)).to.equal(10_000_000_000n);
    expect(getMinimumTransferableAmount(6, 24)).to.equal(1n);
    expect(getMinimumTransferableAmount(6, 6)).to.equal(1n);
  });

  it("calls an amount that the fee eats invalid", () => {
    expectRefusal(() => validateTransferAmount(5n, 5n, 6, 6), "INVALID_AMOUNT", /fee of 5/);
    expectRefusal(() => validateTransferAmount(5n, 6n, 6, 6), "INVALID_AMOUNT", /fee of 6/);
  });

  it("calls a net that rounds to zero too small, and gives the minimum", () => {
    const error = expectRefusal(() => validateTransferAmount(1_099n, 100n, 9, 6), "AMOUNT_TOO_SMALL", /is 1000 /);
    expect(error.details).to.eql({ minAmount: "1000" });
    validateTransferAmount(1_100n, 100n, 9, 6);
  });

  it("refuses a negative amount or fee, and impossible decimals", () => {
    expectRefusal(() => validateTransferAmount(5n, -1n, 6, 6), "INVALID_AMOUNT", /fee -1: it is negative/);
    expect(verifyTransferAmount(5n, -1n, 6, 6)).to.equal(false);
    expectRefusal(() => normalizeAmount(-1n, 6, 6), "INVALID_AMOUNT", /negative/);
    expectRefusal(() => normalizeAmount(1n, 6, 1e9), "DECIMAL_OVERFLOW");
  });

  it("verifies exactly the transfers of which something arrives", () => {
    holds(
      fc.property(amounts(80), amounts(40), fc.nat(24), fc.nat(24), (amount, fee, from, to) => {
        const arrives = amount > fee && String(amount - fee).length > from - to;
        expect(verifyTransferAmount(amount, fee, from, to)).to.equal(arrives);
      }),
    );
  });

  it("never gains on a round trip, and loses less than the minimum", () => {
    holds(
      fc.property(amounts(128), fc.nat(36), fc.nat(36), (amount, from, to) => {
        const lost = amount - normalizeAmount(normalizeAmount(amount, from, to), to, from);
        return lost >= 0n && lost < getMinimumTransferableAmount(from, to);
      }),
    );
  });
});
