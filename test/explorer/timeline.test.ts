import { expect } from "chai";

import { labelOf, stepsOf } from "../../src/explorer/timeline";

const NOW_MS = Date.parse("2030-01-01T00:10:00Z");
const CALM = { chains: [], halts: [] };
const WITHDRAWAL = {
  direction: "GOLIATH_TO_ETHEREUM",
  status: "AWAITING_RELAY",
  token: "USDC",
  originTxHash: "0x01",
  destinationTxHash: null,
  originConfirmations: 1,
  requiredConfirmations: 1,
  timestamps: { depositedAt: "2030-01-01T00:00:00Z" },
  holdUntil: null,
  error: null,
};
const TO_BASE = { direction: "GOLIATH_TO_BASE", via: { txHash: null } };

/** The label, and each step that is not behind it. */
function tell(changes, overview = {}) {
  const operation = { ...WITHDRAWAL, ...changes };
  const steps = stepsOf(operation, { ...CALM, ...overview }, NOW_MS).filter(({ state }) => state !== "done");
  const lines = steps.map(({ state, title, reason, text, transaction }) =>
    [state, title, reason ?? text, transaction?.chain].filter(Boolean).join(" | "),
  );
  return [labelOf(operation, NOW_MS).title, ...lines];
}

describe("explorer: a transfer's steps", () => {
  it("counts the withdrawal delay down, and goes on to the payout when it is over", () => {
    expect(tell({ holdUntil: "2030-01-01T01:00:00Z" })).to.eql([
      "Withdrawal delay",
      "current | Withdrawal delay | The relayer waits 1 hour before it signs a withdrawal. 50 minutes to go.",
      "ahead | Payout on Ethereum",
    ]);
    expect(tell({ holdUntil: "2030-01-01T00:05:00Z" })).to.eql([
      "Awaiting payout",
      "current | Payout on Ethereum | The relayer is signing and submitting it.",
    ]);
  });

  it("takes the delay for over once a payout is submitted, whatever the clock says", () => {
    const submitted = { status: "PROCESSING_DESTINATION", destinationTxHash: "0x02" };
    expect(tell({ ...submitted, holdUntil: "2030-01-01T01:00:00Z" })).to.eql([
      "Paying",
      "current | Payout on Ethereum | Submitted, and waiting for confirmations. | ethereum",
    ]);
  });

  it("gives the relayer's reason for a transfer that is delayed, overdue, returned or failed", () => {
    const logged = { destinationTxHash: "0x02" };
    expect([
      tell({ status: "DELAYED", error: "No signed intent names a recipient" }),
      tell({ error: "Overdue: No gas" }),
      tell({ ...logged, status: "EXPIRED", error: "Returned to the sender" }),
      tell({ ...logged, status: "FAILED", error: "A different payout" }),
    ]).to.eql([
      ["Delayed", "stuck | Payout on Ethereum | No signed intent names a recipient."],
      ["Overdue", "stuck | Payout on Ethereum | Overdue: No gas."],
      ["Returned", "failed | Sent back from Ethereum | Returned to the sender. | ethereum"],
      ["Failed", "failed | Not paid on Ethereum | A different payout. | ethereum"],
    ]);
  });

  it("names a halt only to the transfers that it stops", () => {
    const halt = { origin: "goliath", destination: "ethereum", scope: "route", token: "USDC" };
    expect(tell({}, { halts: [halt] })[1]).to.include("Transfers of USDC from Goliath to Ethereum are halted");
    for (const other of [{ token: "ETH" }, { origin: "base", scope: "lane" }]) {
      expect(tell({}, { halts: [{ ...halt, ...other }] })).to.eql(tell({}));
    }
  });

  it("puts what befalls a transfer between two spokes on the chain where it happens", () => {
    const held = { status: "DELAYED", error: "Held: too much", destinationTxHash: "0x02" };
    const forwarded = { ...TO_BASE, status: "PROCESSING_DESTINATION", via: { txHash: "0x03" } };
    expect(tell({ ...TO_BASE, ...held })).to.eql([
      "Held payout",
      "stuck | Held payout on Ethereum | Too much. | ethereum",
      "ahead | Payout on Base",
    ]);
    expect(tell({ ...forwarded, ...held })).to.eql(["Held payout", "stuck | Held payout on Base | Too much. | base"]);

    const paused = (name) => ({ chains: [{ name, isInboundPaused: true }] });
    expect(tell(forwarded, paused("ethereum"))).to.eql(tell(forwarded));
    expect(tell(forwarded, paused("base"))[1]).to.include("Payouts on Base are paused");
  });
});
