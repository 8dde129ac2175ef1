import { expect } from "chai";
import { toBeHex } from "ethers";

import { isSystemAddress, NEW_ACCOUNT_BUDGET } from "../../src/amounts/goliath-facts";

describe("facts about Goliath", () => {
  it("the system's addresses end at 750", () => {
    expect([0, 750, 751].map((number) => isSystemAddress(toBeHex(number, 20)))).to.eql([true, true, false]);
  });

  it("the budget for a new account leaves its 800,000 gas after three calls, and little more", () => {
    expect((NEW_ACCOUNT_BUDGET * 63n ** 3n) / 64n ** 3n).to.be.within(800_000n, 820_000n);
  });
});
