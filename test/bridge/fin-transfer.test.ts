import { expect } from "chai";
import { ZeroAddress } from "ethers";

import { nonceOf, routeIdOf } from "../../src/sdk/nonce";
import {
  BOB,
  CAROL,
  COIN,
  coins,
  describeBoth,
  GUARDIAN,
  MAX_UINT128,
  OWNER,
  Refusal,
  STRANGER,
  usdc,
} from "./support/world";

describeBoth("finTransfer", (load) => {
  it("pays what was attested, whoever submits it, and logs the signed fee recipient", async () => {
    const { side, bridge, other, token } = await load();
    const payout = await side.incoming(token, usdc(100));
    const payload = side.payload(payout, { feeRecipient: "relayer.example" });
    expect(await bridge.checkPayout(other, payout)).to.equal(Refusal.None);
    expect(await side.isFinalized(payout)).to.be.false;

    await expect(side.as(STRANGER).finTransfer(await side.attest("TransferPayload", payload), payload))
      .to.emit(bridge, "FinTransfer")
      .withArgs(other, payout.nonce, token, usdc(100), BOB, "relayer.example");
    expect(await side.balanceOf(token, BOB)).to.equal(usdc(100));
    expect(await side.isFinalized(payout)).to.be.true;
  });

  it("pays a token or the coin only once, also under fresh signatures for other content", async () => {
    const { side, token } = await load();
    for (const [asset, amount] of [
      [token, usdc(1)],
      [COIN, coins(1)],
    ]) {
      const before = await side.balanceOf(asset, CAROL);
      const payout = await side.arrive(asset, amount, CAROL);
      await side.refusesPayout(side.deliver(payout), payout, "AlreadyFinalized");
      await side.refusesPayout(side.deliver({ ...payout, recipient: BOB }), payout, "AlreadyFinalized");
      expect(await side.balanceOf(asset, CAROL)).to.equal(before + amount);
    }
  });

  it("pays in any order, and keeps nonces apart across a word of the bitmap", async () => {
    const { side, token } = await load();
    const payout = await side.incoming(token, 1n);
    const at = (sequence) => ({ ...payout, nonce: nonceOf(routeIdOf(payout.nonce), sequence) });
    for (const sequence of [512, 255, 256]) await side.deliver(at(sequence));
    const flags = await Promise.all([254, 255, 256, 257, 511, 512, 768].map((n) => side.isFinalized(at(n))));
    expect(flags).to.deep.equal([false, true, true, false, false, true, false]);
  });

  it("refuses a destination nonce that differs from the origin's", async () => {
    const { side, bridge, token } = await load();
    const payout = await side.incoming(token, usdc(1));
    const payload = side.payload(payout, { destinationNonce: payout.nonce + 1n });
    const call = bridge.finTransfer(await side.attest("TransferPayload", payload), payload);
    await side.refuses(call, "NonceMismatch", payout.nonce + 1n, payout.nonce);
  });

  it("refuses what the route or the ledger cannot accept, and leaves the nonce unused", async () => {
    const { side, bridge, other, token } = await load();
    const payout = await side.incoming(token, usdc(1));
    const coinNonce = (await side.incoming(COIN, coins(1))).nonce;
    const locked = await side.locked(token);
    for (const [change, refusal] of [
      [{ nonce: 0n }, "UnknownNonce"],
      [{ nonce: nonceOf(77, 0) }, "UnknownNonce"],
      [{ nonce: (await side.route(token)).nextNonce }, "UnknownNonce"],
      [{ nonce: coinNonce }, "UnknownNonce"],
      [{ token: CAROL }, "UnknownNonce"],
      [{ token: CAROL, nonce: 5n }, "UnknownNonce"],
      [{ amount: 0n }, "InvalidAmount"],
      [{ recipient: ZeroAddress }, "InvalidRecipient"],
      [{ recipient: side.address }, "InvalidRecipient"],
      [{ amount: (side.isLock ? locked : MAX_UINT128 - locked) + 1n }, "ExceedsLedger"],
    ]) {
      const changed = { ...payout, ...change };
      expect(await bridge.checkPayout(other, changed)).to.equal(Refusal[refusal]);
      await side.refusesPayout(side.deliver(changed), changed, refusal);
    }
    await expect(side.deliver(payout)).to.emit(bridge, "FinTransfer");
  });

  it("refuses a transfer that claims another origin", async () => {
    const { side, bridge, token } = await load();
    const payout = await side.incoming(token, usdc(1));
    const payload = side.payload(payout, { originChain: 4 });
    const call = bridge.finTransfer(await side.attest("TransferPayload", payload), payload);
    await side.refuses(call, "TransferRefused", 4, payout.nonce, Refusal.UnknownNonce);
  });

  it("waits while the route is closed inbound", async () => {
    const { side, bridge, other, token } = await load();
    const payout = await side.incoming(token, usdc(1));
    await bridge.setRouteOpen(other, token, true, false);
    await side.refusesPayout(side.deliver(payout), payout, "RouteClosed");
    await bridge.setRouteOpen(other, token, false, true);
    await expect(side.deliver(payout)).to.emit(bridge, "FinTransfer");
  });

  it("waits while inbound transfers are paused, but not while only outbound ones are", async () => {
    const { side, bridge, token } = await load();
    const payout = await side.incoming(token, usdc(1));
    await side.as(GUARDIAN).pause(true, true);
    await side.refuses(side.deliver(payout), "InboundPaused");
    await side.refuses(side.deliverBatch([payout]), "InboundPaused");
    await bridge.unpause(false, true);
    await expect(side.deliver(payout)).to.emit(bridge, "FinTransfer");
  });

  it("lets nobody but the contract itself call the isolated payout", async () => {
    const { side, token } = await load();
    for (const caller of [OWNER, STRANGER]) {
      await side.refuses(side.as(caller).payOutIsolated(token, 1, caller), "Unauthorized", caller);
    }
  });
});
