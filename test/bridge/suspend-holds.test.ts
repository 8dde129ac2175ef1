import { expect } from "chai";

import {
  ATTESTERS,
  BOB,
  CAROL,
  DAY,
  describeBoth,
  IS_COVERAGE,
  MAX_UINT128,
  Refusal,
  STRANGER,
  usdc,
} from "./support/world";

describeBoth("suspending holds", (load) => {
  it("follows from replacing the attesters during a pause, so that a forged hold which nobody voided is never paid", async () => {
    const { side, bridge, other, token } = await load();
    const { nonce } = await side.incoming(token, usdc(1));
    await bridge.setRateLimit(other, token, 0, DAY);
    const forged = [0n, 1n, 2n].map((n) => ({ nonce: nonce + n, token, amount: usdc(1000), recipient: STRANGER }));
    await side.deliverBatch(forged);

    await side.whilePaused(async () => {
      await bridge.setAttesters([CAROL], 1);
      for (const each of forged.slice(1)) await bridge.voidHold(other, each.nonce);
    });
    await side.chain.wait(DAY);
    await side.refuses(side.retry(forged[0]), "HoldSuspended", other, nonce);
    await side.refuses(side.deliver(forged[0]), "NotAttester");
  });

  it("does not follow from a change of attesters in normal running", async () => {
    const { side, bridge, token } = await load();
    const payout = await side.arriveHeld(token, usdc(1));
    await bridge.setAttesters([ATTESTERS[2]], 1);
    await side.chain.wait(DAY);
    await expect(side.retry(payout)).to.emit(bridge, "FinTransfer");
  });

  it("takes one call, and leaves later holds alone", async () => {
    const { side, bridge, token } = await load();
    const earlier = await side.arriveHeld(token, usdc(1));
    await expect(await bridge.suspendHolds())
      .to.emit(bridge, "HoldsSuspended")
      .withArgs(await side.chain.now());
    expect(await bridge.holdsSuspendedAt()).to.equal(await side.chain.now());
    const later = await side.arrive(token, usdc(2));
    await side.chain.wait(DAY);
    await side.refuses(side.retry(earlier), "HoldSuspended");
    await side.retry(later);
    expect(await side.balanceOf(token, BOB)).to.equal(usdc(2));
  });

  it("keeps the order of holds and suspensions within one second", async function () {
    const { side, bridge, other, token } = await load();
    // Under coverage Goliath is Hardhat's own network, which gives no two blocks the same time.
    if (IS_COVERAGE && !side.isLock) this.skip();
    const payouts = [await side.incoming(token, usdc(1)), await side.incoming(token, usdc(2))];
    await bridge.setRateLimit(other, token, 0, DAY);
    const second = (await side.chain.now()) + 100;
    for (const payout of payouts) {
      for (const step of [() => bridge.suspendHolds(), () => side.deliver(payout)]) {
        await side.chain.at(second);
        await step();
      }
    }
    await side.chain.wait(DAY);
    await side.refuses(side.retry(payouts[0]), "HoldSuspended");
    await expect(side.retry(payouts[1])).to.emit(bridge, "FinTransfer");
  });

  it("ends for a real hold when the attesters deliver it again, which pays it once", async () => {
    const { side, bridge, other, token } = await load();
    const payout = await side.arriveHeld(token, usdc(5));
    const locked = await side.locked(token);
    await bridge.suspendHolds();
    expect(await bridge.checkPayout(other, payout)).to.equal(Refusal.None);

    const again = await side.eventNames(side.deliverBatch([payout, payout]));
    expect(again).to.deep.equal(["HoldVoided", "TransferHeld", "TransferSkipped"]);
    await side.chain.wait(DAY);
    await side.retry(payout);
    await side.refusesPayout(side.deliver(payout), payout, "AlreadyFinalized");
    const books = [await side.balanceOf(token, BOB), await side.locked(token), await bridge.held(token)];
    expect(books).to.deep.equal([usdc(5), locked, 0]);
  });

  it("lets the real transfer displace a forged hold that has its nonce, and the whole ledger", async () => {
    const { side, bridge, other, token } = await load();
    const real = await side.incoming(token, usdc(5));
    const locked = await side.locked(token);
    await bridge.setRateLimit(other, token, usdc(5), 1);
    await side.deliver({ ...real, amount: side.isLock ? locked : MAX_UINT128 - locked, recipient: STRANGER });
    await bridge.suspendHolds();

    expect(await side.eventNames(side.deliver(real))).to.deep.equal(["HoldVoided", "FinTransfer"]);
    const books = [await side.balanceOf(token, BOB), await side.locked(token), await bridge.held(token)];
    expect(books).to.deep.equal([usdc(5), await side.remote.locked((await side.route(token)).remoteToken), 0]);
  });

  it("lets the attesters return the real transfer, whatever the suspended hold says", async () => {
    const { side, bridge, other, token } = await load();
    const real = await side.incoming(token, usdc(5));
    const locked = await side.locked(token);
    await bridge.setRateLimit(other, token, 0, DAY);
    await side.deliver({ ...real, amount: usdc(900) });
    await bridge.suspendHolds();
    await side.chain.wait(8 * DAY);

    const returned = await side.giveBack(real);
    expect(await side.eventNames(returned)).to.deep.equal(["HoldVoided", side.outboundEvent, "TransferReturned"]);
    expect([await side.locked(token), await bridge.held(token)]).to.deep.equal([locked, 0]);
    await side.refusesPayout(side.deliver(real), real, "AlreadyFinalized");
  });

  it("keeps a suspended hold when the payout that would displace it is refused", async () => {
    const { side, bridge, other, token } = await load();
    const payout = await side.arriveHeld(token, usdc(5));
    await bridge.suspendHolds();
    await bridge.setRouteOpen(other, token, true, false);
    expect(await side.eventNames(side.deliverBatch([payout]))).to.deep.equal(["TransferSkipped"]);
    expect(await bridge.held(token)).to.equal(usdc(5));
  });
});
