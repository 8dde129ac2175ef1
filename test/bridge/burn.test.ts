import { expect } from "chai";

import { ALICE, BOB, BRIDGED, CAROL, COIN, coins, loadWorld, usdc } from "./support/world";

describe("BridgeMint: burn", () => {
  it("burns USDC, which is then released on Ethereum", async () => {
    const { lock, mint, USDC, bridgedUsdc } = await loadWorld();
    await lock.deliver(await mint.sent(mint.send(bridgedUsdc, usdc(40))));
    const left = BRIDGED.usdc - usdc(40);
    expect(await mint.erc20(bridgedUsdc).totalSupply()).to.equal(left);
    expect([await mint.locked(bridgedUsdc), await lock.locked(USDC)]).to.deep.equal([left, left]);
    expect(await lock.balanceOf(USDC, BOB)).to.equal(usdc(40));
  });

  it("burns ETH, which is then released on Ethereum as the coin", async () => {
    const { lock, mint, bridgedEth } = await loadWorld();
    const before = await lock.balanceOf(COIN, CAROL);
    await lock.deliver(await mint.sent(mint.send(bridgedEth, coins("0.05") + 1n, CAROL)));
    expect((await lock.balanceOf(COIN, CAROL)) - before).to.equal(50_000_000_000_000_001n);
  });

  it("logs the gross, keeps the fee on Goliath and burns only the net", async () => {
    const { mint, bridgedUsdc } = await loadWorld();
    await mint.bridge.setFees(0, bridgedUsdc, 25, usdc(5), usdc(10));
    const [withdraw, charged] = await mint.events(mint.send(bridgedUsdc, usdc(100)));
    expect([withdraw.args.amount, charged.args.fee]).to.deep.equal([usdc(100), usdc(5)]);
    expect(await mint.balanceOf(bridgedUsdc, mint.address)).to.equal(usdc(5));
    expect(await mint.erc20(bridgedUsdc).totalSupply()).to.equal(BRIDGED.usdc - usdc(95));
    expect(await mint.locked(bridgedUsdc)).to.equal(BRIDGED.usdc - usdc(95));
  });

  it("spends the allowance, and shows the token's error when that or the balance is short", async () => {
    const { mint, bridgedUsdc } = await loadWorld();
    const errors = await mint.chain.attach("BridgedToken", bridgedUsdc);
    await mint.erc20(bridgedUsdc, ALICE).approve(mint.address, usdc(15));
    await mint.send(bridgedUsdc, usdc(10));
    await expect(mint.send(bridgedUsdc, usdc(10)))
      .to.be.revertedWithCustomError(errors, "ERC20InsufficientAllowance")
      .withArgs(mint.address, usdc(5), usdc(10));
    await expect(mint.send(bridgedUsdc, 1, ALICE, BOB)).to.be.revertedWithCustomError(
      errors,
      "ERC20InsufficientBalance",
    );
  });

  it("sends a token only to its home chain", async () => {
    const { mint, bridgedUsdc } = await loadWorld();
    for (const chainId of [0, 327, 8453]) {
      await mint.refuses(mint.as(ALICE).burn(bridgedUsdc, usdc(1), BOB, chainId), "NotHomeChain", chainId, 1);
    }
  });

  it("refuses a zero amount", async () => {
    const { mint, bridgedUsdc } = await loadWorld();
    await mint.refuses(mint.send(bridgedUsdc, 0), "AmountTooSmall", 0, 1);
  });

  it("lets the last holder leave with everything", async () => {
    const { lock, mint, USDC, bridgedUsdc } = await loadWorld();
    await mint.refuses(mint.send(bridgedUsdc, BRIDGED.usdc + 1n), "ExceedsBridgedIn", BRIDGED.usdc + 1n, BRIDGED.usdc);
    await lock.deliver(await mint.sent(mint.send(bridgedUsdc, BRIDGED.usdc)));
    expect([await lock.locked(USDC), await lock.balanceOf(USDC, lock.address)]).to.deep.equal([0, 0]);
  });
});
