import { expect } from "chai";
import { dataSlice, id } from "ethers";

import { ALICE, BOB, BRIDGED, COIN, coins, deployOriginal, list, loadWorld, MAX_UINT128, usdc } from "./support/world";

describe("BridgeLock: deposit and depositNative", () => {
  it("locks USDC, which is then minted on Goliath", async () => {
    const { lock, mint, USDC, bridgedUsdc } = await loadWorld();
    await mint.deliver(await lock.sent(lock.send(USDC, usdc(100))));
    expect(await lock.locked(USDC)).to.equal(BRIDGED.usdc + usdc(100));
    expect(await lock.balanceOf(USDC, lock.address)).to.equal(BRIDGED.usdc + usdc(100));
    expect(await mint.balanceOf(bridgedUsdc, BOB)).to.equal(100_000_000n);
  });

  it("locks ETH to the wei, which is then minted on Goliath", async () => {
    const { lock, mint, bridgedEth } = await loadWorld();
    const value = 50_000_000_000_000_001n;
    const deposit = await lock.send(COIN, value);
    expect((await lock.events(deposit))[0].args.slice(1, 5)).to.deep.equal([COIN, ALICE, BOB, value]);
    await mint.deliver(await lock.sent(deposit));
    expect(await lock.locked(COIN)).to.equal(BRIDGED.eth + value);
    expect(await lock.balanceOf(COIN, lock.address)).to.equal(BRIDGED.eth + value);
    expect(await mint.balanceOf(bridgedEth, BOB)).to.equal(value);
  });

  it("takes 1.00000001 of 1.000000019999999999 XCN, and 100000001 tinyxcn reach an account that never existed", async () => {
    const { lock, mint, XCN } = await loadWorld();
    const newcomer = dataSlice(id("newcomer"), 12);
    const before = await lock.balanceOf(XCN, ALICE);
    const deposit = await lock.send(XCN, 1_000_000_019_999_999_999n, newcomer);

    expect((await lock.events(deposit))[0].args.amount).to.equal(1_000_000_010_000_000_000n);
    expect(before - (await lock.balanceOf(XCN, ALICE))).to.equal(1_000_000_010_000_000_000n);
    await expect(mint.deliver(await lock.sent(deposit))).to.changeXcnBalance(newcomer, { tinyxcn: 100_000_001n });
    expect(await mint.balanceOf(COIN, newcomer)).to.equal(1_000_000_010_000_000_000n);
  });

  it("refuses XCN that would scale to zero, and takes the one tinyxcn just above", async () => {
    const { lock, XCN } = await loadWorld();
    await lock.refuses(lock.send(XCN, 9_999_999_999n), "AmountTooSmall", 9_999_999_999n, 10_000_000_000n);
    expect(await lock.sent(lock.send(XCN, 10_000_000_000n))).to.include({ amount: 10_000_000_000n });
  });

  it("refuses a zero amount in the words that existing apps look for", async () => {
    const { lock, USDC } = await loadWorld();
    for (const token of [USDC, COIN]) {
      await expect(lock.send(token, 0)).to.be.revertedWith("BridgeLock: amount must be greater than 0");
    }
  });

  it("shows the token's own error when the approval is missing", async () => {
    const { lock } = await loadWorld();
    const { target: token } = await deployOriginal(lock, "DevnetToken", "USD Coin", "USDC", 6);
    await list(lock, token, 6);
    await lock.erc20(token, ALICE).approve(lock.address, usdc(1) - 1n);
    await expect(lock.send(token, usdc(1))).to.be.revertedWith("ERC20: insufficient allowance");
  });

  it("refuses what would take the locked amount beyond 128 bits", async () => {
    const { lock, USDC } = await loadWorld();
    await lock.refuses(lock.send(USDC, MAX_UINT128), "AmountTooLarge", MAX_UINT128, MAX_UINT128 - BRIDGED.usdc);
  });

  it("refuses a plain transfer of ETH, which names no recipient", async () => {
    const { lock } = await loadWorld();
    const transfer = lock.chain.signer(ALICE).sendTransaction({ to: lock.address, value: coins(1) });
    await expect(transfer).to.be.revertedWithoutReason();
  });
});
