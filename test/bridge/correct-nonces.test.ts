import { expect } from "chai";

import { nonceOf } from "../../src/sdk/nonce";
import { BOB, CAROL, COIN, DAY, describeBoth, STRANGER, usdc } from "./support/world";

const correct = (side, { free = [], retire = [], revoke = [] }) =>
  side.whilePaused(() => side.bridge.correctNonces(side.other, free, retire, revoke));

describeBoth("correctNonces", (load) => {
  it("frees a nonce that a paid forgery used, so that the real transfer is paid once", async () => {
    const { side, bridge, other, token } = await load();
    const real = await side.incoming(token, usdc(50));
    await side.deliver({ ...real, amount: 1n, recipient: STRANGER });
    const locked = await side.locked(token);
    await expect(correct(side, { free: [real.nonce] }))
      .to.emit(bridge, "NonceFreed")
      .withArgs(other, real.nonce);
    expect([await side.isFinalized(real), await side.locked(token)]).to.deep.equal([false, locked]);

    expect(await side.eventNames(side.deliverBatch([real, real]))).to.deep.equal(["FinTransfer", "TransferSkipped"]);
    expect([await side.isFinalized(real), await side.balanceOf(token, BOB)]).to.deep.equal([true, usdc(50)]);
  });

  it("frees a predecessor's nonce that `acceptRoute` left out, and retires one that it named by mistake", async () => {
    const { side, bridge, other, token } = await load();
    const [forgotten, mistaken] = [3, 4].map((n) => ({
      nonce: nonceOf(77, n),
      token,
      amount: usdc(1),
      recipient: BOB,
    }));
    await bridge.acceptRoute(other, token, nonceOf(77, 10), [mistaken.nonce]);
    await side.refusesPayout(side.deliver(forgotten), forgotten, "UnknownNonce");

    await expect(correct(side, { free: [forgotten.nonce], retire: [mistaken.nonce] }))
      .to.emit(bridge, "NonceRetired")
      .withArgs(other, mistaken.nonce);
    await expect(side.deliver(forgotten)).to.emit(bridge, "FinTransfer");
    await side.refusesPayout(side.deliver(mistaken), mistaken, "AlreadyFinalized");
  });

  it("lets a retired nonce be neither paid nor returned, until it is freed", async () => {
    const { side, bridge, token } = await load();
    const payout = await side.incoming(token, usdc(1));
    await correct(side, { retire: [payout.nonce] });
    await side.chain.wait(8 * DAY);
    await side.refusesPayout(side.deliver(payout), payout, "AlreadyFinalized");
    await side.refusesPayout(side.giveBack(payout), payout, "AlreadyFinalized");
    await correct(side, { free: [payout.nonce] });
    await expect(side.giveBack(payout)).to.emit(bridge, "TransferReturned");
  });

  it("voids the holds under the nonces that it frees and retires", async () => {
    const { side, bridge, token } = await load();
    const locked = await side.locked(token);
    const [first, second] = [await side.arriveHeld(token, usdc(1)), await side.arriveHeld(token, usdc(2))];
    const names = await side.eventNames(correct(side, { free: [first.nonce], retire: [second.nonce] }));
    expect(names).to.deep.equal(["HoldVoided", "NonceFreed", "HoldVoided", "NonceRetired"]);
    expect([await side.locked(token), await bridge.held(token)]).to.deep.equal([locked, 0]);
    expect([await side.isFinalized(first), await side.isFinalized(second)]).to.deep.equal([false, true]);
  });

  it("revokes a signed payout or return by its content, also after a hold is voided, and no other", async () => {
    const { side, bridge, other, token } = await load();
    const real = await side.incoming(token, usdc(1));
    const stale = { ...real, amount: usdc(10), recipient: CAROL };
    await expect(correct(side, { revoke: [stale] }))
      .to.emit(bridge, "PayoutRevoked")
      .withArgs(other, real.nonce, token, usdc(10), CAROL);
    await side.chain.wait(8 * DAY);
    await side.refusesPayout(side.deliver(stale), stale, "Revoked");
    await side.refusesPayout(side.giveBack({ ...stale, sender: CAROL }), stale, "Revoked");

    await bridge.setRateLimit(other, token, 0, DAY);
    await expect(side.deliver(real)).to.emit(bridge, "TransferHeld");
    await side.whilePaused(() => bridge.voidHold(other, real.nonce));
    await side.refusesPayout(side.deliver(stale), stale, "Revoked");
    await correct(side, { free: [real.nonce] });
    await expect(side.deliver(stale)).to.emit(bridge, "TransferHeld");
  });

  it("voids a hold whose payout it revokes, and no other", async () => {
    const { side, bridge, other, token } = await load();
    await bridge.setRateLimit(other, token, 0, DAY);
    const payout = await side.incoming(token, usdc(1));
    await side.deliver(payout);
    await expect(correct(side, { revoke: [{ ...payout, amount: usdc(2) }] })).to.not.emit(bridge, "HoldVoided");
    await expect(correct(side, { revoke: [payout] })).to.emit(bridge, "HoldVoided");
    await side.refusesPayout(side.deliver(payout), payout, "Revoked");
  });

  it("frees no nonce by revoking a payout: neither a paid one nor a predecessor's", async () => {
    const { side, bridge, other, token } = await load();
    const paid = await side.arrive(token, usdc(1));
    const history = { ...paid, nonce: nonceOf(77, 3) };
    await bridge.acceptRoute(other, token, nonceOf(77, 10), []);
    await correct(side, { revoke: [paid, history].map((each) => ({ ...each, amount: 7n })) });
    for (const payout of [paid, history]) await side.refusesPayout(side.deliver(payout), payout, "AlreadyFinalized");
  });

  it("needs the pause, an accepted route id, and that id's token", async () => {
    const { side, bridge, other, token } = await load();
    const payout = await side.incoming(token, usdc(1));
    await side.refuses(bridge.correctNonces(other, [payout.nonce], [], []), "NotPaused");
    await bridge.pause(false, true);
    await side.refuses(bridge.correctNonces(other, [nonceOf(77, 0)], [], []), "InvalidRouteId", 77);
    await side.refuses(bridge.correctNonces(other, [], [nonceOf(77, 0)], []), "InvalidRouteId", 77);
    await side.refuses(bridge.correctNonces(other, [], [], [{ ...payout, token: COIN }]), "InvalidToken", COIN);
  });
});
