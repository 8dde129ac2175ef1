import { expect } from "chai";

import {
  BOB,
  COIN,
  coins,
  DAY,
  deployWallet,
  describeBoth,
  GUARDIAN,
  HoldReason,
  usdc,
  WalletQuirk,
} from "./support/world";

describeBoth("a payout that fails", (load) => {
  for (const quirk of ["Rejects", "BurnsGas", "AnswersAtLength"]) {
    it(`is held when the recipient ${quirk}, and a later retry pays it exactly once`, async () => {
      const { side, bridge, other } = await load();
      const wallet = await deployWallet(side, WalletQuirk[quirk]);
      const payout = await side.incoming(COIN, coins("1.5"), wallet);
      const delivery = await side.deliver(payout);

      await expect(delivery)
        .to.emit(bridge, "TransferHeld")
        .withArgs(other, payout.nonce, COIN, coins("1.5"), wallet, HoldReason.PayoutFailed, await side.chain.now());
      expect((await delivery.wait()).gasUsed).to.be.below(1_300_000);
      expect([await bridge.held(COIN), await side.isFinalized(payout)]).to.deep.equal([coins("1.5"), true]);
      await side.refusesPayout(side.deliver(payout), payout, "AlreadyFinalized");

      await wallet.setQuirk(WalletQuirk.None);
      await expect(side.retry(payout))
        .to.emit(bridge, "FinTransfer")
        .withArgs(other, payout.nonce, COIN, coins("1.5"), wallet, "");
      await side.refuses(side.retry(payout), "NotHeld", other, payout.nonce);
      await side.refusesPayout(side.deliver(payout), payout, "AlreadyFinalized");
      expect([await side.balanceOf(COIN, wallet), await bridge.held(COIN)]).to.deep.equal([coins("1.5"), 0]);
    });
  }

  it("stays held when a retry fails too, and the retry shows the recipient's reason", async () => {
    const { side } = await load();
    const wallet = await deployWallet(side, WalletQuirk.Rejects);
    const payout = await side.arrive(COIN, coins(1), wallet);
    await expect(side.retry(payout)).to.be.revertedWithCustomError(wallet, "Rejected");
    expect((await side.hold(payout)).amount).to.equal(coins(1));
  });

  it("does not include one to a wallet that needs nearly the whole allowance of 800,000 gas", async () => {
    const { side } = await load();
    const wallet = await deployWallet(side);
    await wallet.setAppetite(790_000);
    await side.arrive(COIN, coins(1), wallet);
    expect(await side.balanceOf(COIN, wallet)).to.equal(coins(1));
  });

  it("is paid by a retry with all the caller's gas, or at once under a higher cap", async () => {
    const { side, bridge } = await load();
    const wallet = await deployWallet(side);
    await wallet.setAppetite(1_500_000);
    const payout = await side.arrive(COIN, coins(1), wallet);
    expect(await side.balanceOf(COIN, wallet)).to.equal(0);
    await side.retry(payout);
    await bridge.setPayoutGas(300_000, 1_600_000);
    await side.arrive(COIN, coins(2), wallet);
    expect(await side.balanceOf(COIN, wallet)).to.equal(coins(3));
  });

  it("cannot be forced by a submitter, whatever gas it sends", async () => {
    const { side, bridge } = await load();
    const wallet = await deployWallet(side);
    await wallet.setAppetite(790_000);
    const payout = await side.incoming(COIN, coins(1), wallet);
    await side.refuses(side.deliver(payout, { gasLimit: 700_000 }), "InsufficientGas");

    const signatures = await side.attest("PayoutBatch", { originChain: side.other, payouts: [payout] });
    const submit = (gasLimit) =>
      bridge.finTransferBatch(signatures, side.other, [payout], { gasLimit }).catch(() => null);
    let delivery = null;
    for (let gasLimit = 800_000; delivery === null && gasLimit < 1_200_000; gasLimit += 5000) {
      delivery = await submit(gasLimit);
    }
    expect(await side.eventNames(delivery)).to.deep.equal(["FinTransfer"]);
  });
});

describeBoth("retryHold", (load) => {
  it("waits for the hold's delay, to the second", async () => {
    const { side, token } = await load();
    const payout = await side.arriveHeld(token, usdc(5));
    const releaseAt = (await side.chain.now()) + DAY;
    await side.chain.at(releaseAt - 1);
    await side.refuses(side.retry(payout), "TooEarly", releaseAt);
    await side.chain.at(releaseAt);
    await side.retry(payout);
    expect(await side.balanceOf(token, BOB)).to.equal(usdc(5));
  });

  it("is subject to the pause and to the route's being open", async () => {
    const { side, bridge, other, token } = await load();
    const payout = await side.arriveHeld(token, usdc(5));
    await side.chain.wait(DAY);
    await side.as(GUARDIAN).pause(false, true);
    await side.refuses(side.retry(payout), "InboundPaused");
    await bridge.unpause(false, true);
    await bridge.setRouteOpen(other, token, true, false);
    await side.refuses(side.retry(payout), "RouteClosed", other, token);
  });

  it("refuses a transfer that was paid, or never delivered", async () => {
    const { side, other, token } = await load();
    for (const payout of [await side.arrive(token, usdc(1)), await side.incoming(token, usdc(1))]) {
      await side.refuses(side.retry(payout), "NotHeld", other, payout.nonce);
    }
  });
});
