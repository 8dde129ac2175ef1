import { expect } from "chai";

import { nonceOf, nonceOfTransferId, routeIdOf, sequenceOf } from "../../src/sdk/nonce";

describe("a transfer's nonce", () => {
  it("is a 24-bit route id above a 40-bit sequence number, in the low 64 bits of its id", () => {
    expect(nonceOf(0xabcdef, 0xfedcba9876)).to.equal(0xabcdeffedcba9876n);
    expect([routeIdOf(0xabcdeffedcba9876n), sequenceOf(0xabcdeffedcba9876n)]).to.eql([0xabcdef, 0xfedcba9876]);
    expect(nonceOfTransferId(`0x${"77".repeat(24)}abcdeffedcba9876`)).to.equal(0xabcdeffedcba9876n);
  });
});
