import { expect } from "chai";

import { faultOf } from "../../src/sdk/node-faults";

const simulating = (words) => ({ code: -32000, message: `Error occurred during transaction simulation: ${words}` });

describe("reading a node's error", () => {
  const CASES = {
    reverted: [
      { code: 3, message: "execution reverted: rate limit: already known, transaction simulation: FAKE_STATUS" },
      { code: -32000, message: "execution reverted" },
      { code: -32000, message: "gas required exceeds allowance (3000000)" },
      simulating("INSUFFICIENT_GAS"),
    ],
    halted: ["INVALID_CONTRACT_ID", "INVALID_SIGNATURE", "MAX_CHILD_RECORDS_EXCEEDED", "A_NEW_STATUS"].map(simulating),
    refused: [
      ...["Service Unavailable", "timeout of 10000ms exceeded", "BUSY", "PLATFORM_NOT_ACTIVE"].map(simulating),
      { code: -32000, message: "Consensus node error: SOME_STATUS (12)" },
    ],
    "rate-limited": [
      { code: -32605, message: "" },
      simulating("Too Many Requests"),
      { message: "XCN Rate limit exceeded" },
    ],
    underpriced: [
      "replacement transaction underpriced",
      "INTERNAL_ERROR: could not replace existing tx",
      "FeeTooLowToCompete",
      "max fee per gas less than block base fee",
      "Gas price '1' is below configured minimum gas price '490000000000'",
    ].map((message) => ({ message })),
    "already-known": [{ message: "already known" }, { message: "AlreadyKnown" }],
    "nonce-used": [{ message: "nonce too low" }, { message: "nonce conflict" }],
    "insufficient-funds": [
      { message: "Insufficient funds for transfer" },
      simulating("INSUFFICIENT_PAYER_BALANCE"),
      {
        message: "could not coalesce error",
        info: { error: { message: "insufficient funds for gas * price + value" } },
      },
    ],
  };
  for (const [fault, errors] of Object.entries(CASES)) {
    it(`knows ${fault} in each client's words`, () => {
      for (const error of errors) expect(faultOf(error), error.message).to.equal(fault);
    });
  }
});
