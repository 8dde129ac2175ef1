import { expect } from "chai";
import { parseUnits } from "ethers";
import fc from "fast-check";

import { betterOffer, firstOffer } from "../../src/chain/fees";

const gwei = (amount) => parseUnits(`${amount}`, "gwei");
const marketAt = (baseFee, tip = gwei(1)) => ({ baseFee, price: baseFee + tip, isFixed: false });
const offer = (fee, tip) => ({ maxFeePerGas: gwei(fee), maxPriorityFeePerGas: tip === null ? null : gwei(tip) });

const POLICY = { maxFeePerGasRpc: gwei(500), maxTipPerGasRpc: gwei(10) };

/** geth's rule, which Erigon, Nethermind, Besu and Reth share by default. */
const isTakenInPlaceOf = (next, last) =>
  ["maxFeePerGas", "maxPriorityFeePerGas"].every(
    (fee) => next[fee] > last[fee] && next[fee] >= (last[fee] * 110n) / 100n,
  );

describe("what to offer for gas", () => {
  it("leaves room for the base fee to double or, to be thrifty, to rise for one block", () => {
    expect(firstOffer(marketAt(gwei(40)), POLICY)).to.eql(offer(81, 1));
    expect(firstOffer(marketAt(gwei(40)), POLICY, true)).to.eql(offer(46, 1));
  });

  it("does not take a node's advice to tip over the cap", () => {
    expect(firstOffer(marketAt(gwei(300), gwei(90)), POLICY)).to.eql(offer(500, 10));
  });

  it("has nothing better while the base fee is over the cap", () => {
    expect(betterOffer(marketAt(gwei(501)), POLICY, offer(100, 1))).to.equal(undefined);
  });

  it("raises the tip only as far as nodes demand when the base fee is what keeps a transaction out", () => {
    const { maxFeePerGas, maxPriorityFeePerGas } = betterOffer(marketAt(gwei(150)), POLICY, offer(100, 2));
    expect([maxFeePerGas, maxPriorityFeePerGas]).to.eql([gwei(301), gwei(2.2) + 1n]);
  });

  it("counts what is over the going rate as the tip, on a chain with one price", () => {
    const market = { baseFee: null, price: gwei(40), isFixed: false };
    expect(betterOffer(market, POLICY, offer(44, null))).to.eql(offer(50, null));
    expect(betterOffer(market, POLICY, offer(50, null))).to.equal(undefined);
  });

  it("follows Goliath's price, and never bids over it", () => {
    const market = { baseFee: null, price: gwei(490), isFixed: true };
    expect(betterOffer(market, POLICY, offer(490, null))).to.equal(undefined);
    expect(betterOffer(market, POLICY, offer(480, null))).to.eql(offer(490, null));
  });

  it("keeps within both caps in any market, and can always follow a base fee that is under the cap", () => {
    const baseFee = fc.oneof(...[2, 60, 700].map((most) => fc.bigInt(7n, gwei(most))));
    const market = fc.tuple(baseFee, fc.bigInt(1n, gwei(30))).map((fees) => marketAt(...fees));
    const property = fc.property(market, fc.array(market, { maxLength: 40, size: "max" }), (first, later) => {
      let pending = firstOffer(first, POLICY);
      for (const now of later) {
        const better = betterOffer(now, POLICY, pending);
        if (better) expect(isTakenInPlaceOf(better, pending)).to.equal(true);
        pending = better ?? pending;
        expect(pending.maxFeePerGas).to.be.at.most(gwei(500));
        expect(pending.maxPriorityFeePerGas).to.be.at.most(gwei(10));
        if (now.baseFee <= gwei(500)) expect(pending.maxFeePerGas).to.be.at.least(now.baseFee);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
