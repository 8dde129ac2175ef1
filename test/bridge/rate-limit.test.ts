import { expect } from "chai";

import { BOB, COIN, coins, DAY, describeBoth, HoldReason, MAX_UINT128, usdc } from "./support/world";

describeBoth("the rate limit", (load) => {
  /** 100 USDC, refilled at one a second from `start`, when nothing of it is used. */
  async function limited() {
    const { side, bridge, other, token } = await load();
    await side.chain.wait(1);
    await expect(bridge.setRateLimit(other, token, usdc(100), 100))
      .to.emit(bridge, "RateLimitSet")
      .withArgs(other, token, usdc(100), 100);
    const start = (await side.chain.now()) + 10_000;
    const deliverAt = async (second, amount) => {
      const payout = await side.incoming(token, amount);
      await side.chain.at(start + second);
      return (await side.eventNames(side.deliver(payout)))[0];
    };
    return { side, bridge, other, token, start, deliverAt, limit: () => bridge.getRateLimit(other, token) };
  }

  it("pays up to the capacity, and holds one unit more without using any", async () => {
    const { deliverAt, limit } = await limited();
    expect(await deliverAt(0, usdc(100) + 1n)).to.equal("TransferHeld");
    expect(await limit()).to.deep.equal([usdc(100), 100, usdc(100)]);
    expect(await deliverAt(1, usdc(100))).to.equal("FinTransfer");
    expect(await limit()).to.deep.equal([usdc(100), 100, 0]);
  });

  it("refills evenly, and never beyond the capacity", async () => {
    const { deliverAt } = await limited();
    await deliverAt(0, usdc(100));
    expect(await deliverAt(30, usdc(30) + 1n)).to.equal("TransferHeld");
    expect(await deliverAt(40, usdc(40))).to.equal("FinTransfer");
    expect(await deliverAt(5000, usdc(100) + 1n)).to.equal("TransferHeld");
  });

  it("counts a batch's payouts together, and lets a small one pass a held one", async () => {
    const { side, token } = await limited();
    const payouts = [];
    for (const amount of [60, 41, 40]) payouts.push(await side.incoming(token, usdc(amount)));
    const names = await side.eventNames(side.deliverBatch(payouts));
    expect(names).to.deep.equal(["FinTransfer", "TransferHeld", "FinTransfer"]);
  });

  it("holds for the configured delay, which a later change does not shorten", async () => {
    const { side, bridge, token, start } = await limited();
    await bridge.setDelays(3600, 7 * DAY);
    const payout = await side.incoming(token, usdc(500));
    await side.chain.at(start);
    await side.deliver(payout);
    const hold = [token, start, start + 3600, BOB, HoldReason.RateLimited, true, usdc(500)];
    expect(await side.hold(payout)).to.deep.equal(hold);
    await bridge.setDelays(0, 7 * DAY);
    await side.refuses(side.retry(payout), "TooEarly", start + 3600);
  });

  it("keeps what was used when it is changed, settling the past at the old rate", async () => {
    const { side, bridge, other, token, start, deliverAt, limit } = await limited();
    await deliverAt(0, usdc(100));
    await side.chain.at(start + 10);
    await bridge.setRateLimit(other, token, usdc(1000), 10 * DAY);
    expect((await limit()).available).to.equal(usdc(910));
    await bridge.setRateLimit(other, token, usdc(50), 10 * DAY);
    expect((await limit()).available).to.equal(0);
  });

  it("refills within its window after it is lowered, however much was used", async () => {
    const { side, bridge, other, token, limit } = await limited();
    await bridge.setRateLimit(other, token, usdc(100_000), DAY);
    await side.arrive(token, usdc(99_000));
    await bridge.setRateLimit(other, token, usdc(1000), DAY);
    expect((await limit()).available).to.equal(0);
    await side.chain.wait(DAY);
    await expect(side.deliver(await side.incoming(token, usdc(1000)))).to.emit(bridge, "FinTransfer");
  });

  it("lets a retry pay a hold early, as soon as there is room, and out of that room", async () => {
    const { side, bridge, token, start, deliverAt, limit } = await limited();
    await deliverAt(0, usdc(100));
    const payout = await side.incoming(token, usdc(30));
    await side.chain.at(start + 1);
    await side.deliver(payout);
    await side.chain.at(start + 29);
    await side.refuses(side.retry(payout), "TooEarly", start + 1 + DAY);
    await side.chain.at(start + 31);
    await expect(side.retry(payout)).to.emit(bridge, "FinTransfer");
    expect((await limit()).available).to.equal(usdc(1));
  });

  it("takes nothing for a hold that has waited out its delay", async () => {
    const { side, token, limit } = await limited();
    await side.arrive(token, usdc(100));
    const payout = await side.arrive(token, usdc(90));
    await side.chain.wait(DAY);
    await side.retry(payout);
    expect((await limit()).available).to.equal(usdc(100));
  });

  for (const [capacity, window] of [
    [2n ** 88n - 1n, 2 ** 24 - 1],
    [2n ** 88n, DAY],
    [usdc(100), 2 ** 24],
    [MAX_UINT128, 2 ** 32 - 1],
  ]) {
    it(`is exact at ${capacity} in ${window} seconds, and carries what was used over to a small limit`, async () => {
      const { side, bridge, other, token, start, deliverAt, limit } = await limited();
      await bridge.setRateLimit(other, token, capacity, window);
      await deliverAt(0, usdc(60));
      expect(await limit()).to.deep.equal([capacity, window, capacity - usdc(60)]);

      await side.chain.at(start + 1);
      await bridge.setRateLimit(other, token, usdc(80), 80);
      const refilled = capacity / BigInt(window);
      expect(await limit()).to.deep.equal([usdc(80), 80, refilled > usdc(60) ? usdc(80) : usdc(20) + refilled]);
    });
  }

  it("is each route's own", async () => {
    const { side, bridge, other, deliverAt } = await limited();
    await deliverAt(0, usdc(100));
    await expect(side.deliver(await side.incoming(COIN, coins(500)))).to.emit(bridge, "FinTransfer");
    expect((await bridge.getRateLimit(other, COIN)).capacity).to.equal(MAX_UINT128);
  });

  it("needs a window", async () => {
    const { side, bridge, other, token } = await load();
    await side.refuses(bridge.setRateLimit(other, token, 1, 0), "InvalidRateWindow");
  });
});
