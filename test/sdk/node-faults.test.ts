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
      "ReplacementNotAllowed",
      "FEE_TOO_LOW: fee too low",
      "transaction gas price below minimum: gas tip cap 0, minimum needed 1",
      "Gas price below current base fee",
      "Tx: [0x12] insufficient gas price to replace existing transaction",
      "max fee per gas less than block base fee",
      "Gas price '1' is below configured minimum gas price '490000000000'",
    ].map((message) => ({ message })),
    "too-large": [
      "tx fee (1.20 ether) exceeds the configured cap (1.00 ether)",
      "Transaction fee cap exceeded",
      "Transaction gas limit cap exceeded",
      "Transaction gas limit exceeds block gas limit",
      "Transaction size exceeds the maximum allowed size",
      "gas limit is too high",
      "gas limit reached",
      "intrinsic gas too high -- tx.gas_limit > env.block.gas_limit",
      "oversized data",
    ].map((message) => ({ message })),
    "already-known": [
      "already known",
      "AlreadyKnown",
      "Known transaction",
      "existing txn with same hash",
      "Tx: [0x12] already Imported",
    ].map((message) => ({ message })),
    "nonce-used": [{ message: "nonce too low" }, { message: "nonce conflict" }],
    "insufficient-funds": [
      { message: "Insufficient funds for transfer" },
      { message: "Upfront gas cost exceeds account balance" },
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
