import { expect } from "chai";

import { applyBps, applySlippage, percentToBps } from "../../src/amounts";
import { expectRefusal } from "./support";

describe("basis points", () => {
  it("reads every percentage from 0.00 to 100.00 exactly, as text or as a number", () => {
    for (let bps = 0; bps <= 10_000; bps++) {
      const text = (bps / 100).toFixed(2);
      expect([percentToBps(text), percentToBps(Number(text))]).to.eql([BigInt(bps), BigInt(bps)]);
    }
  });

  it("refuses a percentage that is blurred, too fine, negative or no number", () => {
    for (const percent of [0.1 + 0.2, 0.005, "0.005", -1, NaN, Infinity, 1e12, 2 ** 60, 5n]) {
      expectRefusal(() => percentToBps(percent), "INVALID_AMOUNT", /percentage/);
    }
  });

  it("multiplies before it divides", () => {
    expect(applyBps(123_456_789_123_456_789n, 250)).to.equal(3_086_419_728_086_419n);
    expect(applySlippage(123_456_789_123_456_789n, 50n)).to.equal(122_839_505_177_839_505n);
    expect(applySlippage(123_456_789_123_456_789n, percentToBps(2.7))).to.equal(120_123_455_817_123_455n);
  });

  it("rounds the minimum after slippage down", () => {
    expect([applySlippage(100n), applySlippage(100n, 1), applySlippage(100n, 9_999)]).to.eql([100n, 99n, 0n]);
  });

  it("refuses slippage that is negative, fractional or 100%", () => {
    for (const bps of [-1, 0.5, 10_000n]) expectRefusal(() => applySlippage(100n, bps), "INVALID_AMOUNT", /slippage/);
  });
});
