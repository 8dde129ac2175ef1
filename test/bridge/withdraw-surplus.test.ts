import { expect } from "chai";
import { ZeroAddress } from "ethers";

import { ALICE, BRIDGED, CAROL, COIN, coins, describeBoth, loadWorld, RESERVE, TREASURY, usdc } from "./support/world";

describeBoth("withdrawSurplus", (load) => {
  it("takes a forced credit, which is no transfer, but nothing that is held or owed as a fee", async () => {
    const { side, bridge, other } = await load();
    await bridge.setFees(other, COIN, 100, 0, 0);
    await side.send(COIN, coins(100));
    await side.arriveHeld(COIN, coins(7));
    await bridge.withdrawSurplus(COIN, CAROL, await bridge.surplus(COIN));
    const route = await side.route(COIN);

    await side.chain.forceCredit(side.address, coins(3));
    expect(await side.route(COIN)).to.deep.equal(route);
    await side.refuses(bridge.withdrawSurplus(COIN, CAROL, coins(4)), "ExceedsSurplus", coins(4), coins(3));
    await expect(bridge.withdrawSurplus(COIN, CAROL, coins(3)))
      .to.emit(bridge, "SurplusWithdrawn")
      .withArgs(COIN, CAROL, coins(3));
    expect(await side.balanceOf(COIN, side.address)).to.equal(coins(8) + (side.isLock ? route.locked : 0n));
  });

  it("rescues an unlisted token", async () => {
    const { side, bridge } = await load();
    const stray = await side.chain.deploy("PlainToken", "Stray", "STR", 18);
    await stray.mint(side.address, 5);
    await bridge.withdrawSurplus(stray, CAROL, 5);
    expect(await stray.balanceOf(CAROL)).to.equal(5);
  });

  it("does not send to the zero address", async () => {
    const { side, bridge } = await load();
    await side.refuses(bridge.withdrawSurplus(COIN, ZeroAddress, 0), "InvalidAddress", ZeroAddress);
  });
});

describe("surplus on each chain", () => {
  it("is what was sent to BridgeLock outside a deposit, and never what is locked", async () => {
    const { lock, USDC } = await loadWorld();
    await lock.erc20(USDC, ALICE).transfer(lock.address, usdc(9));
    await lock.send(USDC, usdc(1));
    await lock.refuses(lock.bridge.withdrawSurplus(USDC, CAROL, usdc(10)), "ExceedsSurplus", usdc(10), usdc(9));
    await lock.bridge.withdrawSurplus(USDC, CAROL, usdc(9));
    expect(await lock.locked(USDC)).to.equal(BRIDGED.usdc + usdc(1));
  });

  it("is the spare reserve on Goliath, asked for with 18 decimals and paid in whole tinyxcn", async () => {
    const { mint } = await loadWorld();
    expect(await mint.bridge.surplus(COIN)).to.equal(RESERVE - BRIDGED.xcn);
    await expect(mint.bridge.withdrawSurplus(COIN, CAROL, coins("1.5"))).to.changeXcnBalance(CAROL, "1.5");
    await mint.refuses(
      mint.bridge.withdrawSurplus(COIN, CAROL, 150_000_000n),
      "AmountHasDust",
      150_000_000n,
      10n ** 10n,
    );
  });

  it("is never a bridged token, which goes to the treasury if it is sent to BridgeMint", async () => {
    const { mint, bridgedUsdc } = await loadWorld();
    await mint.erc20(bridgedUsdc, ALICE).transfer(mint.address, usdc(9));
    expect([await mint.bridge.surplus(bridgedUsdc), await mint.locked(bridgedUsdc)]).to.deep.equal([0, BRIDGED.usdc]);
    await mint.bridge.collectFees(bridgedUsdc);
    expect(await mint.balanceOf(bridgedUsdc, TREASURY)).to.equal(usdc(9));
  });
});
