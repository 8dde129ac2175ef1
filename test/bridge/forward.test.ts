import { expect } from "chai";
import { getAddress, toBeHex, ZeroAddress } from "ethers";

import { nonceOf, routeIdOf } from "../../src/sdk/nonce";
import {
  ALICE,
  BOB,
  BRIDGED,
  CAROL,
  COIN,
  coins,
  DAY,
  deployWallet,
  loadThreeChains,
  MAX_UINT128,
  Refusal,
  usdc,
  WalletQuirk,
} from "./support/world";

const BASE = 4;

/** Three chains, and Alice's 30 USDC on their way from Goliath to Base. */
async function started() {
  const world = await loadThreeChains();
  const { lock, toBase, mint, onBase, USDC, bridgedUsdc, baseUsdc } = world;
  const aliceHad = await mint.balanceOf(bridgedUsdc, ALICE);
  const first = await mint.sent(mint.sendTo(onBase, bridgedUsdc, usdc(30)));
  /** Asserts that all three ledgers are at rest, with this much moved from Goliath to Base. */
  const expectMoved = async (amount) => {
    const [onGoliath, atBase] = [BRIDGED.usdc - amount, BRIDGED.usdc + amount];
    const locked = [lock.locked(USDC), mint.locked(bridgedUsdc), toBase.locked(USDC), onBase.locked(baseUsdc)];
    expect(await Promise.all(locked)).to.deep.equal([onGoliath, onGoliath, atBase, atBase]);
    const balances = [
      mint.balanceOf(bridgedUsdc, ALICE),
      onBase.balanceOf(baseUsdc, BOB),
      lock.balanceOf(USDC, lock.address),
    ];
    expect(await Promise.all(balances)).to.deep.equal([aliceHad - amount, amount, 2n * BRIDGED.usdc]);
  };
  return { ...world, first, expectMoved };
}

describe("a transfer between two remote chains", () => {
  it("moves from one chain's locked amount to the other's, and no funds on Ethereum", async () => {
    const { lock, toBase, onBase, USDC, first, expectMoved } = await started();
    const { nextNonce } = await toBase.route(USDC);
    const delivery = await lock.deliver(first);
    expect((await delivery.wait()).logs).to.have.length(2);
    expect(await lock.eventNames(delivery)).to.deep.equal(["Deposit", "TransferForwarded"]);
    await expect(delivery).to.emit(lock.bridge, "TransferForwarded").withArgs(128, first.nonce, nextNonce, BASE);
    const second = await toBase.sent(delivery);
    expect(second).to.include({ nonce: nextNonce, sender: lock.address, recipient: BOB, amount: usdc(30) });

    await onBase.deliver(second);
    await lock.refusesPayout(lock.deliver(first), first, "AlreadyFinalized");
    await onBase.refusesPayout(onBase.deliver(second), second, "AlreadyFinalized");
    await expectMoved(usdc(30));
  });

  it("has a route id of its own, which BridgeLock maps to the destination", async () => {
    const { lock, mint, onBase, bridgedUsdc, baseUsdc, first } = await started();
    const [forward, home] = [await mint.bridge.routes(BASE, bridgedUsdc), await mint.route(bridgedUsdc)];
    expect(forward.toObject()).to.include({ nextNonce: first.nonce + 1n, remoteToken: baseUsdc, locked: 0n });
    expect(await lock.bridge.forwardRoutes(128, routeIdOf(first.nonce))).to.deep.equal([true, BASE]);
    expect(await lock.bridge.forwardRoutes(128, routeIdOf(home.nextNonce))).to.deep.equal([false, 0]);
    const [withdraw] = await mint.events(mint.sendTo(onBase, bridgedUsdc, usdc(1)));
    expect(withdraw.args.destinationChainId).to.equal(8453);

    const keys = await mint.bridge.getRouteKeys();
    const nonces = await Promise.all(keys.map(async (key) => (await mint.bridge.routes(...key)).nextNonce));
    expect(await mint.bridge.getNextNonces())
      .to.deep.equal(nonces)
      .and.to.have.length(6);
  });

  it("pays one fee, the forward route's, and meets no minimum on Ethereum", async () => {
    const { lock, toBase, mint, onBase, USDC, bridgedUsdc, baseUsdc } = await loadThreeChains();
    await mint.bridge.setFees(BASE, bridgedUsdc, 0, usdc(2), 0);
    await mint.bridge.setFees(0, bridgedUsdc, 0, usdc(5), 0);
    await lock.bridge.setFees(BASE, USDC, 100, usdc(7), usdc(1000));
    await mint.refuses(mint.sendTo(onBase, bridgedUsdc, usdc(30)), "FeeTooLow", 0, usdc(2));
    const first = await mint.sent(mint.sendTo(onBase, bridgedUsdc, usdc(30), { fee: usdc(2) }));
    await onBase.deliver(await toBase.sent(lock.deliver(first)));
    const books = [onBase.balanceOf(baseUsdc, BOB), mint.bridge.fees(bridgedUsdc), lock.bridge.fees(USDC)];
    expect(await Promise.all(books)).to.deep.equal([usdc(28), usdc(2), 0]);
  });

  it("shares a batch with transfers that are paid on Ethereum", async () => {
    const { lock, toBase, mint, onBase, USDC, bridgedEth, first } = await started();
    const ether = await mint.sent(mint.sendTo(onBase, bridgedEth, coins(1)));
    const batch = await lock.deliverBatch([first, await lock.incoming(USDC, usdc(4)), ether, first]);
    const forwarded = ["Deposit", "TransferForwarded"];
    expect(await lock.eventNames(batch)).to.deep.equal([...forwarded, "FinTransfer", ...forwarded, "TransferSkipped"]);
    const books = [lock.locked(USDC), toBase.locked(USDC), toBase.locked(COIN), lock.balanceOf(USDC, BOB)];
    const expected = [BRIDGED.usdc - usdc(34), BRIDGED.usdc + usdc(30), BRIDGED.eth + coins(1), usdc(4)];
    expect(await Promise.all(books)).to.deep.equal(expected);
  });

  it("carries native XCN in the step of the coarsest chain, and refuses the coin's dust", async () => {
    const { lock, toBase, mint, onBase, baseXcn } = await loadThreeChains();
    await mint.refuses(
      mint.sendTo(onBase, COIN, coins("1.00000001")),
      "AmountHasDust",
      coins("1.00000001"),
      10n ** 12n,
    );
    await onBase.deliver(
      await toBase.sent(lock.deliver(await mint.sent(mint.sendTo(onBase, COIN, coins("1.000001"))))),
    );
    expect(await onBase.balanceOf(baseXcn, BOB)).to.equal(1_000_001);

    const back = await onBase.sent(onBase.sendTo(mint, baseXcn, 2_000_003n, { to: CAROL }));
    await expect(mint.deliver(await lock.sent(toBase.deliver(back)))).to.changeXcnBalance(CAROL, "2.000003");
  });

  it("leaves a token's dust with the sender, whichever of the three chains is the coarsest", async () => {
    const { mint, onBase } = await loadThreeChains();
    for (const [index, [home, final, dustDecimals]] of [
      [6, 18, 12],
      [18, 9, 9],
      [24, 24, 0],
    ].entries()) {
      const { target: token } = await mint.chain.deploy("BridgedToken", "New", "NEW", 18, mint.address);
      const [routeId, remote] = [500 + 2 * index, getAddress(toBeHex(1000 + index, 20))];
      await mint.bridge.addRoute(0, token, routeId, remote, home);
      await mint.bridge.addForwardRoute(BASE, token, routeId + 1, remote, final);
      await mint.bridge.acceptRoute(0, token, nonceOf(routeId, 0), []);
      await mint.bridge.setRateLimit(0, token, MAX_UINT128, DAY);
      for (const chain of [0, BASE]) await mint.bridge.setRouteOpen(chain, token, true, true);
      await mint.deliver({ nonce: nonceOf(routeId, 0), token, amount: coins(2), recipient: ALICE });
      await mint.erc20(token, ALICE).approve(mint.address, coins(2));

      await mint.sendTo(onBase, token, coins(2) - 1n);
      expect(await mint.balanceOf(token, ALICE)).to.equal(10n ** BigInt(dustDecimals));
    }
  });

  it("is refused at the origin for a closed route, a pause, a reserved recipient, or more than was bridged in", async () => {
    const { mint, onBase, bridgedUsdc, baseUsdc } = await loadThreeChains();
    const send = (options?) => mint.sendTo(onBase, bridgedUsdc, usdc(1), options);
    for (const to of [onBase.address, baseUsdc, ZeroAddress]) await mint.refuses(send({ to }), "InvalidRecipient", to);
    await mint.refuses(mint.sendTo(onBase, COIN, BRIDGED.xcn + coins(1)), "ExceedsBridgedIn");
    for (const chain of [0, BASE]) {
      await mint.bridge.setRouteOpen(chain, bridgedUsdc, false, true);
      await mint.refuses(send(), "RouteClosed", chain, bridgedUsdc);
    }
    await mint.bridge.pause(true, false);
    await mint.refuses(send(), "OutboundPaused");
  });

  it("waits, with its nonce unused, while BridgeLock is paused either way or has either route closed", async () => {
    const { lock, toBase, onBase, USDC, first, expectMoved } = await started();
    const { bridge } = lock;
    await bridge.pause(false, true);
    await lock.refuses(lock.deliver(first), "InboundPaused");
    await bridge.unpause(true, true);
    for (const [close, open] of [
      [() => bridge.pause(true, false), () => bridge.unpause(true, true)],
      [() => bridge.setRouteOpen(128, USDC, true, false), () => bridge.setRouteOpen(128, USDC, true, true)],
      [() => bridge.setRouteOpen(BASE, USDC, false, true), () => bridge.setRouteOpen(BASE, USDC, true, true)],
    ]) {
      await close();
      expect(await bridge.checkPayout(128, first)).to.equal(Refusal.RouteClosed);
      await lock.refusesPayout(lock.deliver(first), first, "RouteClosed");
      await open();
    }
    await onBase.deliver(await toBase.sent(lock.deliver(first)));
    await expectMoved(usdc(30));
  });

  it("is refused on Ethereum if the destination could not take it, or the origin never had it", async () => {
    const { lock, toBase, mint, onBase, USDC, baseUsdc, first } = await started();
    const xcn = await mint.sent(mint.sendTo(onBase, COIN, coins(1)));
    await lock.refusesPayout(lock.deliver({ ...xcn, amount: xcn.amount + 10n ** 10n }), xcn, "InvalidAmount");
    await lock.refusesPayout(lock.deliver({ ...first, recipient: baseUsdc }), first, "InvalidRecipient");
    await lock.refusesPayout(lock.deliver({ ...first, amount: BRIDGED.usdc + 1n }), first, "ExceedsLedger");
    await (await lock.chain.attach("PlainToken", USDC)).mint(ALICE, MAX_UINT128);
    await toBase.sendTo(onBase, USDC, MAX_UINT128 - BRIDGED.usdc);
    await lock.refusesPayout(lock.deliver(first), first, "ExceedsLedger");
  });

  it("is held over the rate limit of either leg, and goes on when it is retried", async () => {
    const { lock, toBase, onBase, USDC, baseUsdc, first, expectMoved } = await started();
    await lock.bridge.setRateLimit(128, USDC, usdc(29), DAY);
    await onBase.bridge.setRateLimit(0, baseUsdc, usdc(29), DAY);
    expect(await lock.eventNames(lock.deliver(first))).to.deep.equal(["TransferHeld"]);
    await lock.refuses(lock.retry(first), "TooEarly");
    await lock.chain.wait(DAY);
    await lock.bridge.pause(true, false);
    await lock.refusesPayout(lock.retry(first), first, "RouteClosed");
    await lock.bridge.unpause(true, false);

    const retry = await lock.retry(first);
    expect(await lock.eventNames(retry)).to.deep.equal(["Deposit", "TransferForwarded"]);
    const second = await toBase.sent(retry);
    expect(await onBase.eventNames(onBase.deliver(second))).to.deep.equal(["TransferHeld"]);
    await onBase.chain.wait(DAY);
    await onBase.retry(second);
    await expectMoved(usdc(30));
  });
});

describe("the return of a transfer between two remote chains", () => {
  for (const state of ["held", "undelivered"]) {
    it(`reaches the sender from a first leg that is ${state}`, async () => {
      const { lock, mint, USDC, first, expectMoved } = await started();
      await lock.bridge.setRateLimit(128, USDC, 0, DAY);
      if (state === "held") await lock.deliver(first);
      await lock.chain.wait(8 * DAY);
      await mint.deliver(await lock.sent(lock.giveBack(first)));
      await expectMoved(0n);
    });

    it(`reaches the sender, on the chain where they started, from a second leg that is ${state}`, async () => {
      const { lock, toBase, mint, onBase, baseUsdc, first, expectMoved } = await started();
      const second = await toBase.sent(lock.deliver(first));
      await onBase.bridge.setRateLimit(0, baseUsdc, 0, DAY);
      if (state === "held") await onBase.deliver(second);
      await onBase.refuses(onBase.giveBackTo(mint, second), "TooEarly");
      await onBase.chain.wait(8 * DAY);
      await onBase.bridge.setFees(128, baseUsdc, 100, usdc(1), usdc(100));
      await onBase.bridge.setRouteOpen(128, baseUsdc, false, false);

      const returned = await onBase.giveBackTo(mint, second);
      expect(await onBase.eventNames(returned)).to.deep.equal(["Withdraw", "TransferReturned"]);
      await mint.deliver(await lock.sent(toBase.deliver(await onBase.sent(returned))));
      await onBase.refusesPayout(onBase.deliver(second), second, "AlreadyFinalized");
      await expectMoved(0n);
    });
  }

  it("brings back native XCN that Goliath could not pay, in the sender's decimals", async () => {
    const { lock, toBase, mint, onBase, baseXcn } = await loadThreeChains();
    const { target: to } = await deployWallet(mint, WalletQuirk.Rejects);
    const before = await onBase.balanceOf(baseXcn, ALICE);
    const second = await lock.sent(toBase.deliver(await onBase.sent(onBase.sendTo(mint, baseXcn, 1_234_567n, { to }))));
    await mint.deliver(second);
    await mint.chain.wait(8 * DAY);
    await onBase.deliver(await toBase.sent(lock.deliver(await mint.sent(mint.giveBackTo(onBase, second)))));
    expect([await onBase.balanceOf(baseXcn, ALICE), await mint.locked(COIN)]).to.deep.equal([before, BRIDGED.xcn]);
  });

  it("is not an ordinary return, needs the signed chain's route, and cannot itself be returned", async () => {
    const { lock, toBase, mint, onBase, baseUsdc, first } = await started();
    const second = await toBase.sent(lock.deliver(first));
    for (const { chain } of [lock, mint, onBase]) await chain.wait(8 * DAY);
    await onBase.refuses(onBase.giveBack(second), "InvalidRecipient", lock.address);
    await onBase.refuses(onBase.giveBackTo({ chain: { kind: 3 } }, second), "UnknownRoute", 3, baseUsdc);
    const request = { ...second, originChain: 0, sender: ALICE };
    const signatures = await onBase.attest("ForwardedReturn", { request, senderChain: 128 });
    await onBase.refuses(onBase.bridge.returnForwarded(signatures, request, 0), "NotAttester");
    await onBase.refuses(onBase.bridge.returnTransfer(signatures, request), "NotAttester");

    const back = await onBase.sent(onBase.giveBackTo(mint, second));
    await toBase.refuses(toBase.giveBack(back), "InvalidRecipient", onBase.address);
    const last = await lock.sent(toBase.deliver(back));
    await mint.refuses(mint.giveBackTo(onBase, last, back.sender), "InvalidRecipient", onBase.address);
  });
});

describe("a forward route's settings", () => {
  it("need a listed chain other than home, and a route home", async () => {
    const { mint, bridgedUsdc } = await loadThreeChains();
    const token = await mint.chain.deploy("BridgedToken", "New", "NEW", 18, mint.address);
    for (const chain of [0, 3])
      await mint.refuses(mint.bridge.addForwardRoute(chain, token, 500, CAROL, 18), "InvalidChain", chain);
    await mint.refuses(mint.bridge.addForwardRoute(BASE, token, 500, CAROL, 18), "UnknownRoute", 0, token);
    await mint.refuses(mint.bridge.addForwardRoute(BASE, bridgedUsdc, 500, CAROL, 6), "RouteExists", BASE, bridgedUsdc);
  });

  it("take nothing in, and keep no ledger or limit", async () => {
    const { mint, bridgedUsdc } = await loadThreeChains();
    const { bridge } = mint;
    await mint.refuses(bridge.acceptRoute(BASE, bridgedUsdc, nonceOf(77, 0), []), "InvalidChain", BASE);
    await mint.refuses(bridge.setRateLimit(BASE, bridgedUsdc, 1, 1), "InvalidChain", BASE);
    await bridge.pause(true, true);
    await mint.refuses(bridge.setLockedTokens([[BASE, bridgedUsdc, 1]]), "InvalidChain", BASE);
    await bridge.setLockedTokens([[BASE, bridgedUsdc, 0]]);
  });

  it("are accepted by BridgeLock once, and only for a third chain that has the token", async () => {
    const { lock, USDC } = await loadThreeChains();
    const accept = (chain) => lock.bridge.acceptForwardRoute(128, USDC, nonceOf(77, 5), [nonceOf(77, 2)], chain);
    await lock.refuses(accept(128), "InvalidChain", 128);
    for (const chain of [0, 3]) await lock.refuses(accept(chain), "UnknownRoute", chain, USDC);
    await expect(accept(BASE)).to.emit(lock.bridge, "ForwardRouteAccepted").withArgs(128, USDC, 77, BASE);
    await lock.refuses(accept(BASE), "InvalidRouteId", 77);
    await lock.refuses(lock.bridge.acceptRoute(128, USDC, nonceOf(77, 0), []), "InvalidRouteId", 77);

    const payouts = [2, 3].map((n) => ({ nonce: nonceOf(77, n), token: USDC, amount: 1n, recipient: BOB }));
    expect(await lock.eventNames(lock.deliverBatch(payouts))).to.deep.equal([
      "Deposit",
      "TransferForwarded",
      "TransferSkipped",
    ]);
  });
});
