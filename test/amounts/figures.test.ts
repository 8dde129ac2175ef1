import { expect } from "chai";

import { figure, inTokens, span } from "../../src/amounts/figures";

describe("figures in messages", () => {
  it("group thousands, and add a point only where a lone comma could be taken for one", () => {
    const hundredths = [0n, 99_900n, 123_400n, 1_234_500n, -123_400n, 123_450n, 123_456_700n];
    const shown = ["0", "999", "1,234.0", "12,345.0", "-1,234.0", "1,234.5", "1,234,567"];
    expect(hundredths.map((amount) => figure(amount, 2))).to.eql(shown);
    expect(inTokens(1_234_500_000n, { decimals: 6, symbol: "USDC" })).to.equal("1,234.5 USDC");
  });

  it("give a span in the largest unit that fits it exactly", () => {
    expect([0, 59, 60, 90, 5_400, 3_600, 172_800].map(span)).to.eql(["0s", "59s", "1m", "90s", "90m", "1h", "2d"]);
  });
});
