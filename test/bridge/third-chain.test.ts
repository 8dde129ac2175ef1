import { expect } from "chai";
import { dataSlice, encodeBytes32String, id } from "ethers";

import { ALICE, BOB, BRIDGED, COIN, coins, joinBase, list, loadWorld, Refusal, usdc } from "./support/world";

/** Sends from Ethereum to Base, which only the general form reaches, and delivers. */
async function sendToBase(toBase, token, amount, recipient = ALICE) {
  const value = token === COIN ? amount : 0n;
  const transfer = toBase.as(ALICE).initTransfer(token, amount, 0, 0, `base:${recipient}`, "", { value });
  await toBase.remote.deliver(await toBase.sent(transfer));
}

async function withBase() {
  const world = await loadWorld();
  const toBase = await joinBase(world);
  const baseUsdc = await list(toBase, world.USDC, 6);
  await sendToBase(toBase, world.USDC, usdc(50));
  return { ...world, toBase, onBase: toBase.remote, baseUsdc };
}

describe("a second BridgeMint on a third chain", () => {
  it("has a locked amount of its own, and makes the round trip", async () => {
    const { lock, toBase, onBase, USDC, baseUsdc } = await withBase();
    expect([await toBase.locked(USDC), await lock.locked(USDC)]).to.deep.equal([usdc(50), BRIDGED.usdc]);
    await toBase.deliver(await onBase.sent(onBase.send(baseUsdc, usdc(20))));
    expect([await toBase.locked(USDC), await lock.locked(USDC)]).to.deep.equal([usdc(30), BRIDGED.usdc]);
    expect(await lock.balanceOf(USDC, BOB)).to.equal(usdc(20));
  });

  it("cannot release what is locked for Goliath, nor Goliath what is locked for it", async () => {
    const { lock, toBase, USDC } = await withBase();
    for (const [side, locked] of [
      [toBase, usdc(50)],
      [lock, BRIDGED.usdc],
    ]) {
      const payout = await side.incoming(USDC, 1n);
      await side.refusesPayout(side.deliver({ ...payout, amount: locked + 1n }), payout, "ExceedsLedger");
    }

    const payout = await toBase.incoming(USDC, 1n);
    const pieces = [0n, 1n].map((offset) => ({ ...payout, nonce: payout.nonce + offset, amount: usdc(30) }));
    const [, second] = await toBase.events(toBase.deliverBatch(pieces));
    expect(second.args.refusal).to.equal(Refusal.ExceedsLedger);
    expect(await lock.balanceOf(USDC, lock.address)).to.equal(BRIDGED.usdc + usdc(20));
  });

  it("shares no nonces with Goliath, even under the same route id", async () => {
    const { lock, toBase, USDC } = await withBase();
    const [fromGoliath, fromBase] = [await lock.arrive(USDC, usdc(1)), await toBase.arrive(USDC, usdc(2))];
    expect(fromBase.nonce).to.equal(fromGoliath.nonce);
    expect(await lock.balanceOf(USDC, BOB)).to.equal(usdc(3));
  });

  it("cannot be reached from Goliath but by a forward route", async () => {
    const { mint, onBase, bridgedUsdc } = await withBase();
    await mint.bridge.setChain(4, 8453, onBase.address, encodeBytes32String("base"));
    await mint.refuses(mint.bridge.addRoute(4, bridgedUsdc, 200, BOB, 6), "InvalidChain", 4);
    const transfer = mint.as(ALICE).initTransfer(bridgedUsdc, usdc(1), 0, 0, `base:${BOB}`, "");
    await mint.refuses(transfer, "UnknownRoute", 4, bridgedUsdc);
  });

  it("does not scale its coin: every wei is paid from the reserve, and withdrawn", async () => {
    const { toBase, onBase } = await withBase();
    await list(toBase, COIN, 18, COIN);
    await onBase.bridge.fundReserve({ value: coins(2) + 7n });
    const newcomer = dataSlice(id("newcomer"), 12);
    await sendToBase(toBase, COIN, coins(1) + 3n, newcomer);
    expect([await onBase.balanceOf(COIN, newcomer), await onBase.bridge.reserve()]).to.deep.equal([
      coins(1) + 3n,
      coins(1) + 4n,
    ]);

    const plain = onBase.chain.signer(ALICE).sendTransaction({ to: onBase.address, value: 1n });
    expect(await onBase.sent(plain)).to.include({ amount: 1n });
    await toBase.deliver(await onBase.sent(onBase.send(COIN, 2n, newcomer)));
    expect([await toBase.balanceOf(COIN, newcomer), await onBase.locked(COIN)]).to.deep.equal([2n, coins(1)]);
  });
});
