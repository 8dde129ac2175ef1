import { expect } from "chai";
import { ZeroAddress } from "ethers";

import { nonceOf } from "../../src/sdk/nonce";
import {
  ALICE,
  BOB,
  CAROL,
  COIN,
  coins,
  DAY,
  deployWallet,
  describeBoth,
  GUARDIAN,
  loadWorld,
  OWNER,
  usdc,
  WalletQuirk,
} from "./support/world";

const WEEK = 7 * DAY;

describeBoth("returnTransfer", (load) => {
  for (const state of ["held", "undelivered"]) {
    it(`sends a transfer that is ${state} back free of charge, and leaves both ledgers as they were`, async () => {
      const { side, bridge, other, token } = await load();
      const { remoteToken, nextNonce } = await side.route(token);
      const accounts = () =>
        Promise.all([
          side.locked(token),
          bridge.held(token),
          bridge.fees(token),
          side.balanceOf(token, side.address),
          side.remote.locked(remoteToken),
          side.remote.balanceOf(remoteToken, ALICE),
        ]);
      const before = await accounts();
      await bridge.setFees(other, token, 25, usdc(5), usdc(10));
      const payout = await (state === "held" ? side.arriveHeld(token, usdc(3)) : side.incoming(token, usdc(3)));
      await side.chain.wait(WEEK + DAY);

      const returned = await side.giveBack(payout);
      expect(await side.eventNames(returned)).to.deep.equal([side.outboundEvent, "TransferReturned"]);
      await expect(returned).to.emit(bridge, "TransferReturned").withArgs(other, payout.nonce, nextNonce);
      const back = await side.sent(returned);
      expect(back).to.include({ nonce: nextNonce, sender: side.address, recipient: ALICE, amount: usdc(3) });
      await side.remote.deliver(back);
      expect(await accounts()).to.deep.equal(before);

      await side.refusesPayout(side.deliver(payout), payout, "AlreadyFinalized");
      await side.refusesPayout(side.giveBack(payout), payout, "AlreadyFinalized");
      await side.refuses(side.retry(payout), "NotHeld");
    });
  }

  it("waits a week from the sending, to the second", async () => {
    const { side, bridge, token } = await load();
    const payout = await side.incoming(token, usdc(1));
    const allowedAt = payout.sentAt + BigInt(WEEK);
    await side.chain.at(allowedAt - 1n);
    await side.refuses(side.giveBack(payout), "TooEarly", allowedAt);
    await side.chain.at(allowedAt);
    await expect(side.giveBack(payout)).to.emit(bridge, "TransferReturned");
  });

  it("counts a hold's wait from when it was held, whatever time the attesters state", async () => {
    const { side, token } = await load();
    const payout = await side.arriveHeld(token, usdc(1));
    const allowedAt = (await side.chain.now()) + WEEK;
    await side.refuses(side.giveBack({ ...payout, sentAt: 0 }), "TooEarly", allowedAt);
  });

  it("refuses a request that differs from the hold", async () => {
    const { side, other, token } = await load();
    const payout = await side.arriveHeld(token, usdc(1));
    await side.chain.wait(WEEK);
    for (const change of [{ amount: usdc(2) }, { token: COIN }]) {
      await side.refuses(side.giveBack({ ...payout, ...change }), "ReturnDiffersFromHold", other, payout.nonce);
    }
  });

  it("refuses a paid transfer, an unknown one, an empty one, and nobody as sender", async () => {
    const { side, other, token } = await load();
    const [paid, payout] = [await side.arrive(token, usdc(1)), await side.incoming(token, usdc(1))];
    await side.chain.wait(WEEK + DAY);
    const unknown = { ...payout, nonce: nonceOf(77, 0) };
    await side.refusesPayout(side.giveBack(paid), paid, "AlreadyFinalized");
    await side.refusesPayout(side.giveBack(unknown), unknown, "UnknownNonce");
    await side.refusesPayout(side.giveBack({ ...payout, amount: 0 }), payout, "InvalidAmount");
    await side.refuses(side.giveBack({ ...payout, token: CAROL }), "UnknownRoute", other, CAROL);
    await side.refuses(side.giveBack({ ...payout, sender: ZeroAddress }), "InvalidRecipient", ZeroAddress);
  });

  it("refuses to return a return, which no bridge could receive, and keeps it held for its owner", async () => {
    const { side, bridge, other, token } = await load();
    await side.remote.bridge.setDelays(DAY, 0);
    const outbound = await side.sent(side.send(token, usdc(4), ALICE));
    const back = await side.remote.sent(side.remote.giveBack({ ...outbound, sender: BOB, sentAt: 0 }));
    await bridge.setRateLimit(other, token, 0, DAY);
    await side.deliver(back);
    await side.chain.wait(WEEK);

    await side.refuses(side.giveBack(back), "InvalidRecipient", side.remote.address);
    await side.retry(back);
    expect(await side.balanceOf(token, BOB)).to.equal(usdc(4));
  });

  it("needs the attesters' signatures over every field", async () => {
    const { side, bridge, other, token } = await load();
    const request = { ...(await side.incoming(token, usdc(1))), originChain: other };
    const signatures = await side.attest("TransferReturn", request);
    const changes = { originChain: 4, nonce: 1, token: COIN, amount: 1, sender: CAROL, sentAt: 0 };
    for (const [field, value] of Object.entries(changes)) {
      await side.refuses(bridge.returnTransfer(signatures, { ...request, [field]: value }), "NotAttester");
    }
  });

  it("is stopped by either pause, but not by a closed route", async () => {
    const { side, bridge, other, token } = await load();
    const payout = await side.incoming(token, usdc(1));
    await side.chain.wait(WEEK + DAY);
    await side.as(GUARDIAN).pause(true, true);
    await side.refuses(side.giveBack(payout), "InboundPaused");
    await bridge.unpause(false, true);
    await side.refuses(side.giveBack(payout), "OutboundPaused");
    await bridge.unpause(true, false);
    await bridge.setRouteOpen(other, token, false, false);
    await expect(side.giveBack(payout)).to.emit(bridge, "TransferReturned");
  });
});

describe("returnTransfer with XCN", () => {
  it("gives back the net of a plain transfer that never got an intent", async () => {
    const { lock, mint } = await loadWorld();
    await mint.bridge.setFees(0, COIN, 25, coins(1000), coins(5000));
    const transfer = mint.chain.signer(ALICE).sendTransaction({ to: mint.address, value: coins(5000) });
    const payout = await mint.sent(transfer);
    await lock.refusesPayout(lock.deliver(payout), payout, "InvalidRecipient");
    await lock.chain.wait(WEEK + DAY);
    await expect(mint.deliver(await lock.sent(lock.giveBack(payout)))).to.changeXcnBalance(ALICE, "4000");
  });

  it("owes nothing more for a rejected payout, or for an uncovered one", async () => {
    const { mint } = await loadWorld();
    await mint.bridge.withdrawSurplus(COIN, OWNER, (await mint.bridge.reserve()) - coins(10));
    const rejected = await mint.arrive(COIN, coins(7), await deployWallet(mint, WalletQuirk.Rejects));
    const uncovered = await mint.arrive(COIN, coins(50));
    await mint.chain.wait(WEEK);

    await expect(mint.giveBack(uncovered)).to.changeXcnBalance(mint.address, "0");
    expect([await mint.bridge.reserve(), await mint.bridge.surplus(COIN)]).to.deep.equal([coins(10), coins(3)]);
    await mint.giveBack(rejected);
    expect([await mint.bridge.reserve(), await mint.bridge.surplus(COIN)]).to.deep.equal([coins(10), coins(10)]);
  });
});
