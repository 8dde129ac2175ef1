import { expect } from "chai";
import { id, Wallet } from "ethers";

import { nonceOf } from "../../src/sdk/nonce";
import { planRecovery } from "./support/recovery";
import {
  ALICE,
  BOB,
  BRIDGED,
  CAROL,
  COIN,
  coins,
  loadThreeChains,
  loadWorld,
  Refusal,
  STRANGER,
  usdc,
} from "./support/world";

describe("recovery from stolen attester keys", () => {
  it("pays every real transfer once and no forged one, with every nonce taken from the logs", async () => {
    const { lock, toBase, mint, onBase, USDC, bridgedUsdc, baseUsdc } = await loadThreeChains();
    const aliceHad = await mint.balanceOf(bridgedUsdc, ALICE);
    const [displaced, returned, held] = [
      await lock.incoming(USDC, usdc(1)),
      await lock.incoming(USDC, usdc(20)),
      await lock.incoming(USDC, usdc(300)),
    ];
    const forwarded = await mint.sent(mint.sendTo(onBase, bridgedUsdc, usdc(40)));
    await lock.bridge.setRateLimit(128, USDC, usdc(100), 1);
    await lock.deliver(held);

    const thief = { recipient: STRANGER, sender: STRANGER, sentAt: 0 };
    await lock.deliver({ ...displaced, ...thief, amount: usdc(7) });
    const realReturn = await lock.sent(lock.giveBack({ ...returned, sentAt: 0 }));
    const forgedReturn = await lock.sent(lock.giveBack({ ...held, ...thief, nonce: held.nonce + 1n }));
    await lock.deliver({ ...held, ...thief, nonce: held.nonce + 2n, amount: usdc(9000) });
    const forgedLeg = await toBase.sent(lock.deliver({ ...forwarded, ...thief, amount: usdc(60) }));

    const signers = [new Wallet(id("new attester"))];
    for (const { bridge } of [lock, mint, onBase]) {
      await bridge.pause(true, true);
      await bridge.setAttesters(signers, 1);
    }
    const plan = await planRecovery([lock, toBase, mint, onBase]);
    expect(plan.map(({ free, retire }) => [free, retire])).to.deep.equal([
      [[displaced.nonce, held.nonce + 1n, held.nonce + 2n, forwarded.nonce], []],
      [[], []],
      [[], [forgedReturn.nonce]],
      [[], [forgedLeg.nonce]],
    ]);
    for (const { side, free, retire } of plan) await side.bridge.correctNonces(side.other, free, retire, []);
    await lock.erc20(USDC, ALICE).transfer(lock.address, usdc(7));
    const inFlight = displaced.amount + realReturn.amount + forwarded.amount;
    await lock.bridge.setLockedTokens([
      [128, USDC, (await mint.locked(bridgedUsdc)) + inFlight],
      [4, USDC, await onBase.locked(baseUsdc)],
    ]);
    for (const { bridge } of [lock, mint, onBase]) await bridge.unpause(true, true);

    const deliver = async (side, payouts) => {
      const signatures = await side.attest("PayoutBatch", { originChain: side.other, payouts }, { signers });
      return side.bridge.finTransferBatch(signatures, side.other, payouts);
    };
    await lock.bridge.setRateLimit(128, USDC, usdc(1000), 1);
    const later = [await lock.incoming(USDC, usdc(2)), await lock.incoming(USDC, usdc(4))];
    const delivery = await deliver(lock, [displaced, returned, held, forwarded, ...later]);
    await deliver(mint, [realReturn, forgedReturn]);
    await deliver(onBase, [forgedLeg, await toBase.sent(delivery)]);

    const paid = [lock.balanceOf(USDC, BOB), onBase.balanceOf(baseUsdc, BOB), mint.balanceOf(bridgedUsdc, ALICE)];
    expect(await Promise.all(paid)).to.deep.equal([usdc(307), usdc(40), aliceHad - usdc(347)]);
    const stolen = [
      lock.balanceOf(USDC, STRANGER),
      mint.balanceOf(bridgedUsdc, STRANGER),
      onBase.balanceOf(baseUsdc, STRANGER),
    ];
    expect(await Promise.all(stolen)).to.deep.equal([usdc(7), 0, 0]);
    const [onGoliath, atBase] = [BRIDGED.usdc - usdc(347), BRIDGED.usdc + usdc(40)];
    const locked = [lock.locked(USDC), mint.locked(bridgedUsdc), toBase.locked(USDC), onBase.locked(baseUsdc)];
    expect(await Promise.all(locked)).to.deep.equal([onGoliath, onGoliath, atBase, atBase]);
    expect(await lock.balanceOf(USDC, lock.address)).to.equal(onGoliath + atBase);
    await lock.refuses(lock.deliver(forwarded), "NotAttester");
  });

  const listsOf = async (...sides) => (await planRecovery(sides)).map(({ free, retire }) => [...free, ...retire]);

  it("leaves a withdrawal by intent, whose log names no recipient, unless its amount is wrong", async () => {
    const { lock, mint } = await loadWorld();
    const byIntent = () => mint.sent(mint.chain.signer(ALICE).sendTransaction({ to: mint.address, value: coins(5) }));
    const [paid, short] = [await byIntent(), await byIntent()];
    await lock.deliverBatch([
      { ...paid, recipient: BOB },
      { ...short, recipient: BOB, amount: coins(1) },
    ]);
    const [{ free, unchecked }] = await planRecovery([lock, mint]);
    expect([free, unchecked]).to.deep.equal([[short.nonce], [paid.nonce]]);
  });

  it("leaves a second leg that went back to the first leg's sender, on that sender's chain", async () => {
    const { lock, toBase, mint, onBase, bridgedUsdc } = await loadThreeChains();
    const second = await toBase.sent(lock.deliver(await mint.sent(mint.sendTo(onBase, bridgedUsdc, usdc(40)))));
    await toBase.deliver(await onBase.sent(onBase.giveBackTo(mint, { ...second, sentAt: 0 })));
    expect(await listsOf(lock, toBase, mint, onBase)).to.deep.equal([[], [], [], []]);
  });

  it("frees a return to the true sender on another chain than the sender's", async () => {
    const { lock, toBase, mint, onBase, USDC, bridgedUsdc } = await loadThreeChains();
    const deposit = await toBase.sent(toBase.sendTo(onBase, USDC, usdc(30)));
    const second = await toBase.sent(lock.deliver(await mint.sent(mint.sendTo(onBase, bridgedUsdc, usdc(40)))));
    const astray = [
      await onBase.sent(onBase.giveBackTo(mint, { ...deposit, sentAt: 0 })),
      await onBase.sent(onBase.giveBack({ ...second, sender: ALICE, sentAt: 0 })),
    ];
    const expected = [[], astray.map(({ nonce }) => nonce), [], [deposit.nonce, second.nonce]];
    expect(await listsOf(lock, toBase, mint, onBase)).to.deep.equal(expected);
  });

  it("frees a forward to a chain that the first leg did not name", async () => {
    const { lock, toBase, mint, onBase, USDC, bridgedUsdc } = await loadThreeChains();
    await mint.bridge.correctRoute(0, bridgedUsdc, 999, USDC, 6);
    await mint.bridge.setRouteOpen(0, bridgedUsdc, true, true);
    await lock.bridge.acceptForwardRoute(128, USDC, nonceOf(999, 0), [], 4);
    const home = await lock.incoming(USDC, usdc(5));
    const astray = await toBase.sent(lock.deliver(home));
    expect(await listsOf(lock, toBase, mint, onBase)).to.deep.equal([[home.nonce], [], [], [astray.nonce]]);
  });
});

describe("recovery from a deep reorg", () => {
  it("leaves each of two swapped deposits paid once, though the attesters' old signature is still good", async () => {
    const { lock, mint, bridgedEth } = await loadWorld();
    const reorg = await lock.chain.snapshot();
    const stale = await mint.arrive(bridgedEth, coins(10), CAROL);
    await reorg();
    const [second, first] = [
      await mint.incoming(bridgedEth, coins(1), BOB),
      await mint.incoming(bridgedEth, coins(10), CAROL),
    ];
    expect(second.nonce).to.equal(stale.nonce);

    await mint.whilePaused(() => mint.bridge.correctNonces(0, [stale.nonce], [first.nonce], [stale]));
    await mint.refusesPayout(mint.deliver(stale), stale, "Revoked");
    await mint.deliverBatch([first, second]);
    const balances = [await mint.balanceOf(bridgedEth, CAROL), await mint.balanceOf(bridgedEth, BOB)];
    expect(balances).to.deep.equal([coins(10), coins(1)]);
    expect(await mint.locked(bridgedEth)).to.equal(await lock.locked(COIN));
  });

  it("retires a first leg whose forward was undone after the second leg was paid", async () => {
    const { lock, toBase, mint, onBase, USDC, bridgedUsdc, baseUsdc } = await loadThreeChains();
    const first = await mint.sent(mint.sendTo(onBase, bridgedUsdc, usdc(40)));
    const reorg = await lock.chain.snapshot();
    const second = await toBase.sent(lock.deliver(first));
    await onBase.deliver(second);
    await reorg();
    expect(await lock.bridge.checkPayout(128, first)).to.equal(Refusal.None);

    await onBase.whilePaused(() => onBase.bridge.correctNonces(0, [second.nonce], [], [second]));
    await lock.whilePaused(async () => {
      await lock.bridge.correctNonces(128, [], [first.nonce], []);
      await lock.bridge.setLockedTokens([
        [128, USDC, BRIDGED.usdc - usdc(40)],
        [4, USDC, BRIDGED.usdc + usdc(40)],
      ]);
    });
    await lock.refusesPayout(lock.deliver(first), first, "AlreadyFinalized");
    expect([await lock.locked(USDC), await toBase.locked(USDC)]).to.deep.equal([
      await mint.locked(bridgedUsdc),
      await onBase.locked(baseUsdc),
    ]);
  });

  it("refuses an identical transfer that inherits a revoked nonce, until the owner frees that", async () => {
    const { lock, mint, bridgedEth } = await loadWorld();
    const reorg = await lock.chain.snapshot();
    const stale = await mint.arrive(bridgedEth, coins(10), CAROL);
    await reorg();
    await mint.whilePaused(() => mint.bridge.correctNonces(0, [stale.nonce], [], [stale]));

    const again = await mint.incoming(bridgedEth, coins(10), CAROL);
    await mint.refusesPayout(mint.deliver(again), stale, "Revoked");
    await mint.whilePaused(() => mint.bridge.correctNonces(0, [again.nonce], [], []));
    await mint.deliver(again);
    expect(await mint.balanceOf(bridgedEth, CAROL)).to.equal(coins(20));
  });

  it("pays the depositor who inherits the nonce of a paid deposit that is gone for good", async () => {
    const { lock, mint, bridgedEth } = await loadWorld();
    const reorg = await lock.chain.snapshot();
    const stale = await mint.arrive(bridgedEth, coins(10), CAROL);
    await reorg();

    await mint.whilePaused(() => mint.bridge.correctNonces(0, [stale.nonce], [], [stale]));
    await lock.bridge.fundReserve({ value: coins(10) });
    await lock.whilePaused(() => lock.bridge.setLockedTokens([[128, COIN, BRIDGED.eth + coins(10)]]));
    expect((await mint.arrive(bridgedEth, coins(3))).nonce).to.equal(stale.nonce);
    expect(await mint.balanceOf(bridgedEth, BOB)).to.equal(coins(3));
    expect(await mint.locked(bridgedEth)).to.equal(await lock.locked(COIN));
  });
});
