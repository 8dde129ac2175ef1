import { expect } from "chai";

import { nonceOf } from "../../src/sdk/nonce";
import { BOB, COIN, coins, DAY, describeBoth, GUARDIAN, STRANGER, usdc } from "./support/world";

describeBoth("voidHold", (load) => {
  for (const asset of ["a token", "the coin"]) {
    it(`undoes a forged hold of ${asset}, so that the real transfer with its nonce is paid`, async () => {
      const { side, bridge, other, ...rest } = await load();
      const [token, amount] = asset === "a token" ? [rest.token, usdc(1)] : [COIN, coins(1)];
      await bridge.setRateLimit(other, token, 2n * amount, 1);
      await side.chain.wait(1_000_000);
      const accounts = () => Promise.all([side.locked(token), bridge.held(token), bridge.surplus(token)]);
      const real = await side.incoming(token, amount);
      const before = await accounts();

      await side.deliver({ ...real, amount: 900n * amount, recipient: STRANGER });
      expect(await bridge.held(token)).to.equal(900n * amount);
      await side.as(GUARDIAN).pause(false, true);
      await expect(bridge.voidHold(other, real.nonce)).to.emit(bridge, "HoldVoided").withArgs(other, real.nonce);
      expect(await accounts()).to.deep.equal(before);
      expect(await side.isFinalized(real)).to.be.false;

      await bridge.unpause(false, true);
      await side.chain.wait(DAY);
      await side.refuses(side.retry(real), "NotHeld");
      await expect(side.deliver(real))
        .to.emit(bridge, "FinTransfer")
        .withArgs(other, real.nonce, token, amount, BOB, "");
    });
  }

  it("needs inbound transfers paused", async () => {
    const { side, bridge, other, token } = await load();
    const { nonce } = await side.arriveHeld(token, usdc(1));
    await bridge.pause(true, false);
    await side.refuses(bridge.voidHold(other, nonce), "NotPaused");
  });

  it("cannot free the nonce of a paid transfer, or a neighbour's", async () => {
    const { side, bridge, other, token } = await load();
    const [paid, held] = [await side.arrive(token, usdc(1)), await side.arriveHeld(token, usdc(1))];
    await bridge.pause(false, true);
    await side.refuses(bridge.voidHold(other, paid.nonce), "NotHeld", other, paid.nonce);
    await bridge.voidHold(other, held.nonce);
    expect(await side.isFinalized(paid)).to.be.true;
  });
});

describeBoth("a nonce that a paid forgery used up", (load) => {
  it("is made good under a spare route id, while the route's own id goes on working", async () => {
    const { side, bridge, other, token } = await load();
    const real = await side.incoming(token, usdc(50));
    await side.deliver({ ...real, amount: 1n, recipient: STRANGER });
    await side.refusesPayout(side.deliver(real), real, "AlreadyFinalized");

    const spare = nonceOf(2 ** 24 - 1, 0);
    await bridge.acceptRoute(other, token, spare, []);
    await side.deliver({ ...real, nonce: spare });
    await side.arrive(token, usdc(1));
    expect(await side.balanceOf(token, BOB)).to.equal(usdc(51));
  });
});
