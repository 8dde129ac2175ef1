import { expect } from "chai";

import { BridgeError, ValidationError } from "../../src/amounts";

describe("ValidationError", () => {
  it("is a BridgeError with a name, a code, details and a cause", () => {
    const cause = new Error("inner");
    const error = new ValidationError("Too small", "AMOUNT_TOO_SMALL", { minAmount: "5" }, { cause });

    expect(error).to.be.instanceOf(BridgeError).and.include({ code: "AMOUNT_TOO_SMALL", cause });
    expect(String(error)).to.equal("ValidationError: Too small");
    expect(JSON.parse(JSON.stringify(error)).details).to.eql({ minAmount: "5" });
  });
});
