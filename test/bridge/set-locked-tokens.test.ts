import { expect } from "chai";

import {
  ALICE,
  BOB,
  BRIDGED,
  CAROL,
  COIN,
  coins,
  DAY,
  describeBoth,
  joinBase,
  list,
  loadWorld,
  usdc,
} from "./support/world";

describeBoth("setLockedTokens", (load) => {
  it("needs both directions paused", async () => {
    const { side, bridge } = await load();
    for (const directions of [
      [false, false],
      [true, false],
      [false, true],
    ]) {
      await bridge.unpause(true, true);
      await bridge.pause(...directions);
      await side.refuses(bridge.setLockedTokens([]), "NotPaused");
    }
  });

  it("refuses an unlisted route", async () => {
    const { side, bridge, token } = await load();
    await bridge.pause(true, true);
    await side.refuses(bridge.setLockedTokens([[4, token, 0]]), "UnknownRoute", 4, token);
  });

  it("freezes the surplus for the migration's notice when it lowers an amount, and not when it raises one", async () => {
    const { side, bridge, other } = await load();
    const locked = await side.locked(COIN);
    await bridge.fundReserve({ value: coins(2) });
    await bridge.pause(true, true);
    await bridge.setLockedTokens([[other, COIN, locked + coins(1)]]);
    await bridge.withdrawSurplus(COIN, CAROL, coins(1));

    await expect(bridge.setLockedTokens([[other, COIN, 0]]))
      .to.emit(bridge, "LockedTokensSet")
      .withArgs(other, COIN, locked + coins(1), 0);
    const allowedAt = (await side.chain.now()) + 7 * DAY;
    await side.refuses(bridge.withdrawSurplus(COIN, CAROL, coins(1)), "TooEarly", allowedAt);
    await side.chain.at(allowedAt);
    await expect(bridge.withdrawSurplus(COIN, CAROL, coins(1))).to.emit(bridge, "SurplusWithdrawn");
  });
});

describe("BridgeLock: setLockedTokens", () => {
  it("takes over funds that were sent in, for several tokens at once", async () => {
    const { lock, USDC } = await loadWorld();
    await lock.erc20(USDC, ALICE).transfer(lock.address, usdc(5));
    await lock.bridge.fundReserve({ value: coins(6) });
    await lock.bridge.pause(true, true);
    const amounts = [BRIDGED.usdc + usdc(5), BRIDGED.eth + coins(6)];
    await lock.bridge.setLockedTokens([USDC, COIN].map((token, index) => [128, token, amounts[index]]));
    expect([await lock.locked(USDC), await lock.locked(COIN)]).to.deep.equal(amounts);
  });

  it("never lets all chains' amounts, with holds and fees, exceed the balance", async () => {
    const world = await loadWorld();
    const { lock, USDC } = world;
    await list(await joinBase(world), USDC, 6);
    await lock.bridge.setFees(128, USDC, 0, usdc(1), 0);
    await lock.send(USDC, usdc(31));
    await lock.arriveHeld(USDC, usdc(30), BOB);
    await lock.bridge.pause(true, true);

    const split = (forBase) =>
      lock.bridge.setLockedTokens([
        [4, USDC, forBase],
        [128, USDC, BRIDGED.usdc - usdc(10)],
      ]);
    const balance = BRIDGED.usdc + usdc(31);
    await lock.refuses(split(usdc(10) + 1n), "LedgerNotCovered", USDC, balance + 1n, balance);
    await split(usdc(10));
    expect(await lock.bridge.getLockedTokens(4, USDC)).to.equal(usdc(10));
  });
});

describe("BridgeMint: setLockedTokens", () => {
  it("never sets less than is held", async () => {
    const { mint } = await loadWorld();
    await mint.arriveHeld(COIN, coins(5));
    await mint.bridge.pause(true, true);
    await mint.refuses(
      mint.bridge.setLockedTokens([[0, COIN, coins(4)]]),
      "LedgerNotCovered",
      COIN,
      coins(5),
      coins(4),
    );
  });
});
