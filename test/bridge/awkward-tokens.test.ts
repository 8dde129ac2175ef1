import { expect } from "chai";

import { ALICE, BOB, CAROL, deployOriginal, HoldReason, list, loadWorld, TokenQuirk, usdc } from "./support/world";

/** A token that was well-behaved when it was listed and Alice bridged 1,000 of it. */
async function listed(quirk = "None") {
  const { lock, mint } = await loadWorld();
  const token = await deployOriginal(lock, "QuirkyToken");
  await mint.arrive(await list(lock, token.target, 6), usdc(1000), ALICE);
  await token.setQuirk(TokenQuirk[quirk]);
  return { lock, token, address: token.target };
}

describe("BridgeLock: awkward tokens", () => {
  it("refuses a deposit of one that takes a fee on transfer", async () => {
    const { lock, address } = await listed("TakesFee");
    await lock.refuses(lock.send(address, usdc(100)), "ShortDelivery", address, usdc(100), usdc(99));
  });

  it("takes returning nothing for success, both ways", async () => {
    const { lock, token, address } = await listed("ReturnsNothing");
    await lock.send(address, usdc(100));
    await lock.arrive(address, usdc(30));
    expect([await token.balanceOf(lock.address), await token.balanceOf(BOB)]).to.deep.equal([usdc(1070), usdc(30)]);
  });

  for (const quirk of ["ReturnsFalse", "MovesAndReturnsFalse"]) {
    it(`refuses a deposit of one that ${quirk}`, async () => {
      const { lock, address } = await listed(quirk);
      await lock.refuses(lock.send(address, usdc(100)), "SafeERC20FailedOperation", address);
    });
  }

  for (const quirk of ["ReturnsFalse", "MovesAndReturnsFalse", "BurnsGas"]) {
    it(`holds a payout of one that ${quirk}, with nothing moved, and pays it once later`, async () => {
      const { lock, token, address } = await listed(quirk);
      const payout = await lock.arrive(address, usdc(30));
      expect([(await lock.hold(payout)).reason, await token.balanceOf(BOB)]).to.deep.equal([
        HoldReason.PayoutFailed,
        0,
      ]);
      await token.setQuirk(TokenQuirk.None);
      await lock.retry(payout);
      expect([await token.balanceOf(lock.address), await token.balanceOf(BOB)]).to.deep.equal([usdc(970), usdc(30)]);
    });
  }

  it("pays the others in a batch with one blocked recipient, and that one exactly once later", async () => {
    const { lock, token, address } = await listed();
    await token.setBlocked(CAROL, true);
    const payouts = [];
    for (const recipient of [BOB, CAROL, BOB]) payouts.push(await lock.incoming(address, usdc(10), recipient));
    expect(await lock.eventNames(lock.deliverBatch(payouts))).to.deep.equal([
      "FinTransfer",
      "TransferHeld",
      "FinTransfer",
    ]);
    await expect(lock.retry(payouts[1])).to.be.revertedWithCustomError(token, "Blocked").withArgs(CAROL);

    await token.setBlocked(CAROL, false);
    await lock.retry(payouts[1]);
    await lock.deliverBatch(payouts);
    await lock.refuses(lock.retry(payouts[1]), "NotHeld");
    expect([await token.balanceOf(BOB), await token.balanceOf(CAROL)]).to.deep.equal([usdc(20), usdc(10)]);
  });

  it("can close the deposits of one that went bad, while its holders still withdraw", async () => {
    const { lock, token, address } = await listed("TakesFee");
    await lock.bridge.setRouteOpen(128, address, false, true);
    await lock.refuses(lock.send(address, usdc(100)), "RouteClosed", 128, address);
    await lock.arrive(address, usdc(1000));
    expect([await token.balanceOf(BOB), await lock.locked(address)]).to.deep.equal([usdc(990), 0]);
  });

  it("has no surplus of one whose balance shrank, and holds what it can no longer pay", async () => {
    const { lock, token, address } = await listed();
    await token.burn(lock.address, usdc(1));
    expect(await lock.bridge.surplus(address)).to.equal(0);
    expect((await lock.hold(await lock.arrive(address, usdc(1000)))).reason).to.equal(HoldReason.PayoutFailed);
  });
});
