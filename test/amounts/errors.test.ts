import { expect } from "chai";

import { BridgeError, ValidationError } from "../../src/amounts";
import { messageOf } from "../../src/amounts/errors";

describe("ValidationError", () => {
  it("is a BridgeError with a name, a code, details and a cause", () => {
    const cause = new Error("inner");
    const error = new ValidationError("Too small", "AMOUNT_TOO_SMALL", { minAmount: "5" }, { cause });

    expect(error).to.be.instanceOf(BridgeError).and.include({ code: "AMOUNT_TOO_SMALL", cause });
    expect(String(error)).to.equal("ValidationError: Too small");
    expect(JSON.parse(JSON.stringify(error)).details).to.eql({ minAmount: "5" });
  });
});

describe("messageOf", () => {
  it("prefers the short message, which has no URL, and never says nothing", () => {
    const errorWith = (message, fields) => Object.assign(new TypeError(message), fields);
    const thrown = [
      errorWith("failed (url=secret)", { shortMessage: "failed", code: "SERVER_ERROR" }),
      errorWith("no route", { code: "EHOSTUNREACH" }),
      errorWith("", { code: "ECONNREFUSED" }),
      errorWith(""),
      "plain text",
    ];
    expect(thrown.map(messageOf)).to.eql(["failed", "no route", "ECONNREFUSED", "TypeError", "plain text"]);
  });
});
