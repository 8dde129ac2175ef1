import { expect } from "chai";
import { ZeroAddress } from "ethers";
import fc from "fast-check";

import { createBridge, createEvmBuilder, parseContractError, ValidationError } from "../../../src";
import { BOB, BRIDGED_IN, LOCK, MINT, ON_ETH, snapshot, stayOnLoopback } from "../support";
import { carry, forwardedLane, OBSTACLES, open, rescale, useThreeChains } from "./forwarding-support";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 100);

/** States that must not stop a transfer. */
const HARMLESS = {
  open: () => undefined,
  "the way back paused": ({ from, to }) => Promise.all([from.owned.pause(false, true), to.owned.pause(true, false)]),
  "the way back closed": ({ from, hub, to }) =>
    Promise.all([open(from, hub, true, false), open(hub, to, true, false), open(to, from, false, false)]),
};

describe("validateTransfer beside the three contracts of a forwarded transfer", () => {
  stayOnLoopback();
  const chains = useThreeChains();

  const mostly = (usual, others, weight) =>
    fc.oneof({ arbitrary: fc.constantFrom(...usual), weight }, { arbitrary: fc.constantFrom(...others), weight: 1 });
  const nudge = fc.constantFrom([0n, 0n], [0n, 0n], [0n, 1n], [0n, -1n], [1n, 0n], [-1n, 0n], [1n, -1n]);
  const cases = fc.record({
    origin: fc.constantFrom("goliath", "base"),
    symbol: fc.constantFrom("ETH", "USDC", "XCN", "XCN"),
    feeBps: fc.constantFrom(0, 25, 9_999),
    minFeeShare: fc.constantFrom(0n, 7n, 3_000n),
    minAmountShare: fc.constantFrom(0n, 5_000n),
    near: mostly(["share"], ["minFee", "minAmount", "ledger", "zero"], 2),
    share: fc.bigInt(1n, 999_999n),
    amountNudge: nudge,
    offer: fc.constantFrom("none", "none", "none", "route", "half", "all"),
    feeNudge: nudge,
    nativeFee: mostly([0n], [10n ** 10n], 6),
    recipient: mostly([BOB], [LOCK, MINT, ON_ETH.XCN], 12),
    state: mostly(Object.keys(HARMLESS), Object.keys(OBSTACLES), 3),
  });

  async function arrange(drawn) {
    const lane = forwardedLane(chains, drawn.origin, drawn.symbol);
    const { from, hub, to, step } = lane;
    const ledger = rescale(BRIDGED_IN[drawn.symbol], hub, from);
    const part = (share) => (ledger * share) / 1_000_000n;
    const [minFee, minAmount] = [part(drawn.minFeeShare), part(drawn.minAmountShare)];
    await from.owned.setFees(to.kind, from.token, drawn.feeBps, minFee, minAmount);
    await (HARMLESS[drawn.state] ?? OBSTACLES[drawn.state][2])(lane);

    const nudged = (value, [steps, units]) => (value + steps * step + units < 0n ? 0n : value + steps * step + units);
    const amount = nudged(
      { share: part(drawn.share), minFee, minAmount, ledger, zero: 0n }[drawn.near],
      drawn.amountNudge,
    );
    // The documented rule, worked out here so that the raw call does not depend on the code under test.
    const gross = amount - (amount % step);
    const byRate = (gross * BigInt(drawn.feeBps)) / 10_000n;
    const routeFee = ((byRate > minFee ? byRate : minFee) / step) * step;
    const offers = { route: routeFee, half: amount / 2n, all: amount };
    const fee = drawn.offer === "none" ? undefined : nudged(offers[drawn.offer], drawn.feeNudge);
    const { nativeFee } = drawn;
    const recipient = `${to.name}:${drawn.recipient}`;
    const [sent, value] = from.token === ZeroAddress ? [gross, gross + nativeFee] : [amount, nativeFee];
    const args = [from.token, sent, fee ?? routeFee, nativeFee, recipient, "", { value }];
    const params = {
      token: `${from.name}:${from.token}`,
      sender: `${from.name}:${chains.address}`,
      amount,
      fee,
      nativeFee,
      recipient,
    };
    return { lane, params, raw: await from.bridge.initTransfer.populateTransaction(...args) };
  }

  it("accepts exactly what arrives, and gives the amounts", async function () {
    this.timeout(RUNS * 6_000);
    const network = chains.deployment;
    const verdicts = [];

    const property = fc.asyncProperty(cases, async (drawn) => {
      const restore = await snapshot(chains);
      try {
        const { lane, params, raw } = await arrange(drawn);
        const validated = await createBridge({ network })
          .validateTransfer(params)
          .catch((error) => error);
        verdicts.push(validated.code ?? (validated.dust > 0n ? "accepted with dust" : "accepted"));

        if (validated instanceof Error) {
          expect(validated).to.be.instanceOf(ValidationError);
          const refusal = await carry(chains, lane, raw, drawn.recipient).catch(parseContractError);
          expect(refusal, `no contract refused what the SDK did: ${validated.message}`).to.be.instanceOf(Error);
          return;
        }
        const built = createEvmBuilder({ network, chain: lane.from.kind }).buildTransfer(validated);
        expect([built.to, built.data, built.value]).to.eql([raw.to, raw.data, raw.value]);
        expect(await carry(chains, lane, built, BOB)).to.eql({
          taken: params.amount - validated.dust,
          charged: validated.normalizedFee,
          arrived: validated.outputAmount,
        });
      } finally {
        await restore();
      }
    });
    await fc.assert(property, { seed: 8453, numRuns: RUNS, endOnFailure: true, includeErrorInReport: true });

    expect(verdicts.filter((verdict) => verdict.startsWith("accepted"))).to.have.length.above(RUNS / 5);
    expect(verdicts).to.include.members(["accepted with dust", "INVALID_AMOUNT", "BRIDGE_PAUSED", "ROUTE_CLOSED"]);
  });
});
