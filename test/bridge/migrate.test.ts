import { expect } from "chai";
import { dataSlice, id, ZeroAddress } from "ethers";

import { nonceOf, routeIdOf } from "../../src/sdk/nonce";
import {
  addRoute,
  ALICE,
  BOB,
  CAROL,
  COIN,
  coins,
  DAY,
  deployBridge,
  deployPair,
  describeBoth,
  introduce,
  loadWorld,
  openRoute,
  Side,
  TREASURY,
  usdc,
} from "./support/world";

const NOTICE = 7 * DAY;
const GET_IDENTITY = dataSlice(id("getIdentity()"), 0, 4);

async function announce(side: Side) {
  const next = new Side(side.chain, await deployBridge(side.chain, { lastRouteId: await side.bridge.lastRouteId() }));
  await side.bridge.announceSuccessor(next.address);
  return next;
}

/** Where a successor starts on one inbound route: past every nonce that was sent, less those that are not used up. */
async function history(old: Side, remoteToken) {
  const { nextNonce } = await old.remote.route(remoteToken);
  const unpaid = [];
  for (let nonce = nonceOf(routeIdOf(nextNonce), 0); nonce < nextNonce; nonce++) {
    if (!(await old.isFinalized({ nonce }))) unpaid.push(nonce);
  }
  return [nextNonce, unpaid];
}

/** The procedure in docs/contracts.md, from the pause on. */
async function handOver(old: Side, next: Side) {
  await next.bridge.pause(true, true);
  await introduce(next, old.remote);
  for (const { token } of await old.bridge.getRouteKeys()) {
    const { locked, remoteToken, remoteDecimals } = await old.route(token);
    await old.bridge.migrate(token);
    const firstNonce = await addRoute(next, token, remoteToken, remoteDecimals);
    await openRoute(next, token, ...(await history(old, remoteToken)));
    await next.bridge.setLockedTokens([[next.other, token, locked]]);
    await old.remote.bridge.acceptRoute(next.chain.kind, remoteToken, firstNonce, []);
  }
  await next.bridge.unpause(true, true);
}

/** Puts transfers in every state, migrates, and checks that each ends as it should. */
async function migrateInUse(old: Side, token) {
  const { bridge, other } = old;
  const { remote } = old;
  const { remoteToken } = await old.route(token);
  await bridge.setFees(other, token, 0, usdc(1), 0);
  await bridge.setFees(other, COIN, 0, coins(1), 0);
  const leaving = [await old.sent(old.send(token, usdc(11))), await old.sent(old.send(COIN, coins(21)))];
  const skipped = await old.incoming(token, usdc(2));
  const paid = [await old.arrive(token, usdc(30)), await old.arrive(COIN, coins(3))];
  const returned = await old.incoming(token, usdc(400));
  const next = await announce(old);
  await old.chain.wait(NOTICE + DAY);
  leaving.push(await old.sent(old.giveBack(returned)));
  const voided = await old.arriveHeld(token, usdc(5000));

  await bridge.pause(true, true);
  const duringPause = await old.incoming(token, usdc(600));
  await bridge.voidHold(other, voided.nonce);
  const coinBalance = await old.balanceOf(COIN, old.address);
  await handOver(old, next);

  for (const payout of [...paid, returned]) {
    await next.refusesPayout(next.deliver(payout), payout, "UnknownNonce");
    await next.refusesPayout(next.giveBack(payout), payout, "UnknownNonce");
  }
  for (const payout of [skipped, voided, duringPause]) {
    await next.deliver(payout);
    await next.refusesPayout(next.deliver(payout), payout, "AlreadyFinalized");
    await old.refuses(old.deliver(payout), "InboundPaused");
  }
  await next.arrive(token, usdc(70_000));
  expect(await next.balanceOf(token, BOB)).to.equal(usdc(75_632));

  leaving.push(await next.sent(next.send(token, usdc(8))));
  expect(routeIdOf(leaving[3].nonce)).to.be.above(Number(await bridge.lastRouteId()));
  expect(await remote.eventNames(remote.deliverBatch(leaving))).to.deep.equal(Array(4).fill("FinTransfer"));
  expect(await remote.balanceOf(remoteToken, BOB)).to.equal(usdc(18));

  for (const key of await bridge.getRouteKeys()) {
    await bridge.collectFees(key.token);
    expect([await old.balanceOf(key.token, old.address), await old.locked(key.token)]).to.deep.equal([0, 0]);
    expect(await next.locked(key.token)).to.equal(await remote.locked((await old.route(key.token)).remoteToken));
  }
  expect(await old.balanceOf(token, TREASURY)).to.equal(usdc(1));
  expect(await next.balanceOf(COIN, next.address)).to.equal(coinBalance - coins(1));
  expect(await next.bridge.surplus(token)).to.equal(0);
  return next;
}

describe("moving from version 1", () => {
  it("replaces one side and then the other, stranding nothing and paying no old transfer again", async () => {
    const chains = await loadWorld();
    for (const isLockFirst of [true, false]) {
      const { lock, mint, USDC, bridgedUsdc } = await deployPair(
        chains.lock.chain,
        chains.mint.chain,
        "deployReleased",
      );
      const [first, second, token] = isLockFirst ? [lock, mint, USDC] : [mint, lock, bridgedUsdc];
      await expect(first.chain.provider.call({ to: first.address, data: GET_IDENTITY })).to.be.rejected;
      const next = await migrateInUse(first, token);

      const last = await announce(second);
      await second.chain.wait(NOTICE);
      await second.bridge.pause(true, true);
      await handOver(second, last);
      const { remoteToken } = await next.route(token);
      const before = await last.balanceOf(remoteToken, BOB);
      await last.arrive(remoteToken, usdc(3));
      expect(await last.balanceOf(remoteToken, BOB)).to.equal(before + usdc(3));
      expect(await last.locked(remoteToken)).to.equal(await next.locked(token));
      await loadWorld();
    }
  });
});

describeBoth("moving to a successor", (load) => {
  it("strands nothing, and pays no old transfer again", async () => {
    const { side, token } = await load();
    await migrateInUse(side, token);
  });

  it("is refused once a token is listed under an id that the successor may reuse", async () => {
    const { side, bridge, token } = await load();
    const copied = await bridge.lastRouteId();
    const next = await announce(side);
    await addRoute(side, await side.chain.deploy("BridgedToken", "New", "NEW", 6, side.address), CAROL, 6);
    await side.chain.wait(NOTICE);
    await bridge.pause(true, true);
    await side.refuses(bridge.migrate(token), "SuccessorReusesRouteIds", copied, copied + 1n);
    await side.refuses(bridge.announceSuccessor(next.address), "SuccessorReusesRouteIds", copied, copied + 1n);
  });

  it("lists no token once it has begun, and can be finished however late", async () => {
    const { side, bridge, token } = await load();
    await announce(side);
    await side.chain.wait(NOTICE);
    await bridge.pause(true, true);
    await bridge.migrate(COIN);
    await side.refuses(addRoute(side, CAROL, BOB, 6), "Retired");
    await side.chain.wait(100 * DAY);
    await expect(bridge.migrate(token)).to.emit(bridge, "Migrated");
  });

  it("refuses a token, the other kind of bridge, one for other chains, and one of version 1", async () => {
    const { side, bridge, token } = await load();
    const { chain } = side;
    const changes = { lastRouteId: 500 };
    const otherKind = (_, setup) =>
      side.isLock ? chain.deploy("BridgeMint", setup, 1) : chain.deploy("BridgeLock", setup);
    for (const candidate of [
      token,
      await deployBridge(chain, changes, otherKind),
      await deployBridge(chain, { ...changes, localChain: 4 }),
      await deployBridge(chain, { ...changes, defaultChain: 4 }),
      await deployBridge(chain, changes, chain.deployReleased),
      // It could never list a route, and so could neither use the right to mint nor hand it on.
      ...(side.isLock
        ? []
        : [await deployBridge(chain, changes, (name, setup) => chain.deploy(name, setup, 11_155_111))]),
    ]) {
      await side.refuses(bridge.announceSuccessor(candidate), "InvalidSuccessor", candidate);
    }
  });

  it("lets a notice lapse after two weeks", async () => {
    const { side, bridge, token } = await load();
    await announce(side);
    const lapsesAt = (await side.chain.now()) + NOTICE + 14 * DAY;
    await bridge.pause(true, true);
    await side.chain.wait(lapsesAt - 1 - (await side.chain.now()));
    await bridge.migrate.staticCall(token);
    await side.chain.at(lapsesAt);
    await side.refuses(bridge.migrate(token), "NoticeLapsed", lapsesAt);
  });

  it("takes a successor, a week's notice during which users can leave, and both pauses", async () => {
    const { side, bridge, token } = await load();
    await side.refuses(bridge.migrate(token), "NoSuccessor");
    const next = await announce(side);
    const allowedAt = (await side.chain.now()) + NOTICE;
    expect([await bridge.successor(), await bridge.migratableAt()]).to.deep.equal([next.address, allowedAt]);
    await side.send(token, usdc(1), BOB, ALICE);

    await bridge.pause(true, false);
    await side.chain.at(allowedAt - 1);
    await side.refuses(bridge.migrate(token), "TooEarly", allowedAt);
    await side.chain.at(allowedAt);
    await side.refuses(bridge.migrate(token), "NotPaused");
    await bridge.unpause(true, false);
    await bridge.pause(false, true);
    await side.refuses(bridge.migrate(token), "NotPaused");
  });

  it("starts the notice again for another successor, and can be called off", async () => {
    const { side, bridge, token } = await load();
    await announce(side);
    await side.chain.wait(NOTICE);
    await bridge.pause(true, true);
    await announce(side);
    await side.refuses(bridge.migrate(token), "TooEarly");
    await expect(bridge.announceSuccessor(ZeroAddress)).to.emit(bridge, "SuccessorAnnounced");
    await side.refuses(bridge.migrate(token), "NoSuccessor");
  });

  it("refuses a successor that is no other contract", async () => {
    const { side, bridge } = await load();
    for (const account of [CAROL, side.address]) {
      await side.refuses(bridge.announceSuccessor(account), "InvalidAddress", account);
    }
  });

  it("waits for a token's holds, and the first migration retires the contract for good", async () => {
    const { side, bridge, token } = await load();
    await side.arriveHeld(token, usdc(1));
    const next = await announce(side);
    await side.chain.wait(NOTICE);
    await bridge.pause(true, true);
    await side.refuses(bridge.migrate(token), "HoldsRemain", token, usdc(1));
    expect(await bridge.isRetired()).to.be.false;

    const balance = await side.balanceOf(COIN, side.address);
    const migration = await bridge.migrate(COIN);
    await expect(migration).to.emit(bridge, "Migrated").withArgs(COIN, next.address, balance);
    if (!side.isLock) await expect(migration).to.changeXcnBalance(next.address, "400000");
    await side.refuses(bridge.unpause(true, true), "Retired");
  });

  it("hands over a stray token too", async () => {
    const { side, bridge } = await load();
    const stray = await side.chain.deploy("PlainToken", "Stray", "STR", 18);
    await stray.mint(side.address, 5);
    const next = await announce(side);
    await side.chain.wait(NOTICE);
    await bridge.pause(true, true);
    await bridge.migrate(stray);
    expect(await stray.balanceOf(next.address)).to.equal(5);
  });
});
