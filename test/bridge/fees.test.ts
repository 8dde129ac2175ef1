import { expect } from "chai";

import {
  ALICE,
  COIN,
  coins,
  describeBoth,
  GUARDIAN,
  loadWorld,
  OWNER,
  STRANGER,
  TREASURY,
  usdc,
} from "./support/world";

describeBoth("fees", (load) => {
  it("are the larger of 25 bps, rounded down, and the minimum, and only the net crosses", async () => {
    const { side, bridge, other, token } = await load();
    await expect(bridge.setFees(other, token, 25, usdc(5), usdc(10)))
      .to.emit(bridge, "FeesSet")
      .withArgs(other, token, 25, usdc(5), usdc(10));
    for (const [gross, fee] of [
      [10_000_000n, 5_000_000n],
      [2_000_000_399n, 5_000_000n],
      [2_000_000_400n, 5_000_001n],
      [10_000_000_000n, 25_000_000n],
    ]) {
      const [locked, fees] = [await side.locked(token), await bridge.fees(token)];
      const [first, charged] = await side.events(side.send(token, gross));
      expect(first.args.amount).to.equal(gross);
      expect(charged.args).to.deep.equal([BigInt.asUintN(64, BigInt(first.args[0])), fee]);
      expect(await bridge.fees(token)).to.equal(fees + fee);
      expect(await side.locked(token)).to.equal(side.isLock ? locked + gross - fee : locked - gross + fee);
    }
  });

  it("come with a minimum amount, and never take a whole transfer", async () => {
    const { side, bridge, other, token } = await load();
    await bridge.setFees(other, token, 0, 0, usdc(10));
    await side.refuses(side.send(token, usdc(10) - 1n), "AmountTooSmall", usdc(10) - 1n, usdc(10));
    await bridge.setFees(other, token, 0, usdc(5), 0);
    await side.refuses(side.send(token, usdc(5)), "FeeExceedsAmount", usdc(5), usdc(5));
    expect(await side.sent(side.send(token, usdc(5) + 1n))).to.include({ amount: 1n });
    await bridge.setFees(other, token, 0, 0, 0);
    expect(await side.sent(side.send(token, 1n))).to.include({ amount: 1n });
  });

  it("must be under 100%", async () => {
    const { side, bridge, other, token } = await load();
    await side.refuses(bridge.setFees(other, token, 10_000, 0, 0), "InvalidFeeBps", 10_000);
  });

  it("go to the treasury once, whether it or the owner collects, and even while paused", async () => {
    const { side, bridge, other, token } = await load();
    for (const [asset, unit, collector] of [
      [token, usdc(1), TREASURY],
      [COIN, coins(1), OWNER],
    ]) {
      await bridge.unpause(true, true);
      await bridge.setFees(other, asset, 100, 0, 0);
      await side.send(asset, 300n * unit);
      await bridge.pause(true, true);
      const before = await side.balanceOf(asset, TREASURY);
      await expect(side.as(collector).collectFees(asset))
        .to.emit(bridge, "FeesCollected")
        .withArgs(asset, TREASURY, 3n * unit);
      await side.as(collector).collectFees(asset);
      expect([await side.balanceOf(asset, TREASURY), await bridge.fees(asset)]).to.deep.equal([before + 3n * unit, 0]);
    }
  });

  it("can be collected by nobody else", async () => {
    const { side, token } = await load();
    for (const caller of [GUARDIAN, STRANGER]) {
      await side.refuses(side.as(caller).collectFees(token), "Unauthorized", caller);
    }
  });
});

describe("fees and the route's step", () => {
  it("round a minimum fee down to a tinyxcn on Ethereum", async () => {
    const { lock, XCN } = await loadWorld();
    await lock.bridge.setFees(128, XCN, 0, 29_999_999_999n, 0);
    expect(await lock.sent(lock.send(XCN, 59_999_999_999n))).to.include({ amount: 30_000_000_000n });
    expect(await lock.bridge.fees(XCN)).to.equal(20_000_000_000n);
  });

  it("reach the treasury in tinyxcn on Goliath", async () => {
    const { mint } = await loadWorld();
    await mint.bridge.setFees(0, COIN, 25, coins(1000), coins(5000));
    await mint.send(COIN, coins(5000), OWNER, ALICE);
    await expect(mint.bridge.collectFees(COIN)).to.changeXcnBalance(TREASURY, "1000");
  });
});
