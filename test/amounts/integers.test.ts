import { expect } from "chai";

import { toAmount } from "../../src/amounts/integers";
import { max, min } from "../../src/amounts/min-max";
import { expectRefusal, UINT256 } from "./support";

describe("a count of base units", () => {
  it("is read from a bigint, a number or digits, up to the largest uint256", () => {
    expect([16n, 16, "16", "0x10", UINT256].map((value) => toAmount(value))).to.eql([16n, 16n, 16n, 16n, UINT256]);
    for (const value of [UINT256 + 1n, "0xzz"]) expectRefusal(() => toAmount(value), "INVALID_AMOUNT");
  });

  it("has a smaller and a larger of two, in either order", () => {
    expect([min(1n, 2n), min(2n, 1n), max(1n, 2n), max(2n, 1n)]).to.eql([1n, 1n, 2n, 2n]);
  });
});
