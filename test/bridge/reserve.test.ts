import { expect } from "chai";

import { creditXcn } from "../../src/plugin/credit";
import {
  BRIDGED,
  CAROL,
  COIN,
  coins,
  DAY,
  deployWallet,
  HoldReason,
  loadWorld,
  OWNER,
  RESERVE,
  STRANGER,
  WalletQuirk,
} from "./support/world";

const LEFT = RESERVE - BRIDGED.xcn;

async function withReserve(amount) {
  const { mint } = await loadWorld();
  await mint.bridge.withdrawSurplus(COIN, OWNER, LEFT - amount);
  return mint;
}

describe("BridgeMint: the XCN reserve", () => {
  it("is funded by anyone through fundReserve, which starts no transfer", async () => {
    const { mint } = await loadWorld();
    const funding = await mint.as(STRANGER).fundReserve({ value: coins("2.5") });
    await expect(funding).to.changeXcnBalance(mint.address, "2.5");
    await expect(funding).to.emit(mint.bridge, "ReserveFunded").withArgs(STRANGER, 2_500_000_000_000_000_000n);
    expect(await mint.eventNames(funding)).to.deep.equal(["ReserveFunded"]);
    expect([await mint.bridge.reserve(), await mint.locked(COIN)]).to.deep.equal([LEFT + coins("2.5"), BRIDGED.xcn]);
  });

  it("pays an 18-decimal amount as tinyxcn", async () => {
    const { mint } = await loadWorld();
    const delivery = await mint.deliver(await mint.incoming(COIN, coins(1000), CAROL));
    await expect(delivery).to.changeXcnBalance(CAROL, "1000");
    await expect(delivery).to.changeXcnBalance(mint.address, "-1000");
    expect(await mint.bridge.reserve()).to.equal(LEFT - coins(1000));
  });

  it("refuses a payout that is no whole number of tinyxcn, rather than lose the rest", async () => {
    const { mint } = await loadWorld();
    const payout = { ...(await mint.incoming(COIN, coins(1))), amount: coins(1) + 1n };
    await mint.refusesPayout(mint.deliver(payout), payout, "InvalidAmount");
  });

  it("grows by a credit from outside the EVM, which counts as no withdrawal", async () => {
    const { mint } = await loadWorld();
    const route = await mint.route(COIN);
    await creditXcn(mint.bridge, "3");
    expect(await mint.bridge.reserve()).to.equal(LEFT + coins(3));
    expect(await mint.route(COIN)).to.deep.equal(route);
  });

  it("holds a payout that it cannot cover, and pays it once it can", async () => {
    const mint = await withReserve(coins(10));
    const payout = await mint.arrive(COIN, coins("10.00000001"), CAROL);
    expect((await mint.hold(payout)).toObject()).to.include({
      reason: BigInt(HoldReason.ShortReserve),
      isFunded: false,
    });
    await mint.refuses(mint.retry(payout), "ReserveTooLow", payout.amount);

    await mint.bridge.fundReserve({ value: coins("0.00000001") });
    await expect(mint.retry(payout)).to.changeXcnBalance(CAROL, "10.00000001");
    expect([await mint.bridge.reserve(), await mint.bridge.held(COIN)]).to.deep.equal([0, 0]);
  });

  it("goes on paying smaller transfers behind one that it cannot cover, but has no surplus", async () => {
    const mint = await withReserve(coins(10));
    await mint.arrive(COIN, coins(500));
    expect([await mint.bridge.reserve(), await mint.bridge.surplus(COIN)]).to.deep.equal([coins(10), 0]);
    await expect(mint.deliver(await mint.incoming(COIN, coins(10), CAROL))).to.changeXcnBalance(CAROL, "10");
  });

  it("pays nobody out of fees, and gives the owner nothing that a hold is owed", async () => {
    const mint = await withReserve(coins(10));
    await mint.bridge.setFees(0, COIN, 0, coins(2), 0);
    await mint.send(COIN, coins(3));
    const first = await mint.arriveHeld(COIN, coins(8), CAROL);
    expect([await mint.bridge.reserve(), await mint.bridge.surplus(COIN)]).to.deep.equal([coins(11), coins(3)]);
    await mint.refuses(mint.bridge.withdrawSurplus(COIN, OWNER, coins(4)), "ExceedsSurplus", coins(4), coins(3));

    await mint.bridge.setRateLimit(0, COIN, coins(100), DAY);
    expect((await mint.hold(await mint.arrive(COIN, coins(12)))).reason).to.equal(HoldReason.ShortReserve);
    await mint.chain.wait(DAY);
    await expect(mint.retry(first)).to.changeXcnBalance(CAROL, "8");
  });

  for (const [reason, capacity] of [
    ["PayoutFailed", coins(100)],
    ["RateLimited", coins(5)],
  ]) {
    it(`goes on paying others while all of it is owed to a wallet that rejects it (${reason})`, async () => {
      const mint = await withReserve(coins(10));
      await mint.chain.wait(DAY);
      await mint.bridge.setRateLimit(0, COIN, capacity, DAY);
      const wallet = await deployWallet(mint, WalletQuirk.Rejects);
      const rejected = await mint.arrive(COIN, coins(10), wallet);
      expect((await mint.hold(rejected)).reason).to.equal(HoldReason[reason]);
      await expect(mint.deliver(await mint.incoming(COIN, coins(4), CAROL))).to.changeXcnBalance(CAROL, "4");

      await wallet.setQuirk(WalletQuirk.None);
      await mint.chain.wait(DAY);
      await mint.refuses(mint.retry(rejected), "ReserveTooLow", coins(10));
      await mint.bridge.fundReserve({ value: coins(4) });
      await expect(mint.retry(rejected)).to.changeXcnBalance(wallet, "10");
    });
  }

  it("makes a payout that is both over the limit and uncovered wait for both", async () => {
    const mint = await withReserve(coins(10));
    const payout = await mint.arriveHeld(COIN, coins(20), CAROL);
    await mint.refuses(mint.retry(payout), "TooEarly");
    await mint.chain.wait(DAY);
    await mint.refuses(mint.retry(payout), "ReserveTooLow", coins(20));
    await mint.bridge.fundReserve({ value: coins(10) });
    await expect(mint.retry(payout)).to.changeXcnBalance(CAROL, "20");
  });
});
