import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, parseEther, Wallet, ZeroAddress } from "ethers";
import { ethers } from "hardhat";

async function deploy() {
  const [owner] = await ethers.getSigners();
  const xcn = await ethers.deployContract("XcnHarness");
  await owner.sendTransaction({ to: xcn, value: parseEther("10") });
  const customer = await ethers.deployContract("VaultCustomer", [ZeroAddress]);
  return { xcn, customer, stranger: Wallet.createRandom().address };
}

describe("Xcn", () => {
  it("has Goliath's constants", async () => {
    const { xcn } = await loadFixture(deploy);
    expect(await xcn.constants()).to.deep.equal([8n, 18n, 100_000_000n, 10_000_000_000n]);
  });

  for (const [amountRpc, down, up, dustRpc] of [
    [0n, 0n, 0n, 0n],
    [1n, 0n, 1n, 1n],
    [9_999_999_999n, 0n, 1n, 9_999_999_999n],
    [10_000_000_000n, 1n, 1n, 0n],
    [1_000_000_019_999_999_999n, 100_000_001n, 100_000_002n, 9_999_999_999n],
    [9000099814605090000000000n, 900009981460509n, 900009981460509n, 0n],
    [MaxUint256, MaxUint256 / 10n ** 10n, MaxUint256 / 10n ** 10n + 1n, 3_129_639_935n],
  ]) {
    it(`rounds ${amountRpc} RPC units as each function's name says`, async () => {
      const { xcn } = await loadFixture(deploy);
      expect(await xcn.toTinyxcnDown(amountRpc)).to.equal(down);
      expect(await xcn.toTinyxcnUp(amountRpc)).to.equal(up);
      expect(await xcn.dustRpc(amountRpc)).to.equal(dustRpc);
      expect(await xcn.toRpc(down)).to.equal(amountRpc - dustRpc);
      if (dustRpc === 0n) expect(await xcn.toTinyxcnExact(amountRpc)).to.equal(down);
      else
        await expect(xcn.toTinyxcnExact(amountRpc)).to.be.revertedWithCustomError(xcn, "XcnDust").withArgs(amountRpc);
    });
  }

  it("reverts rather than overflow when it scales up", async () => {
    const { xcn } = await loadFixture(deploy);
    await expect(xcn.toRpc(MaxUint256)).to.be.revertedWithPanic(0x11);
  });

  it("sends tinyxcn to an account that has never existed", async () => {
    const { xcn, stranger } = await loadFixture(deploy);
    await xcn.safeSend(stranger, 150_000_000n);
    expect(await ethers.provider.getBalance(stranger)).to.equal(1_500_000_000_000_000_000n);
    expect(await xcn.balanceTinyxcn(stranger)).to.equal(150_000_000n);
    await expect(xcn).to.haveXcnBalance("8.5");
  });

  it("pays a wallet that needs more than 2,300 gas", async () => {
    const { xcn, customer } = await loadFixture(deploy);
    await expect(xcn.safeSend(customer, 1n)).to.changeXcnBalance(customer, "0.00000001");
    expect(await customer.receivedTinyxcn()).to.equal(1n);
  });

  it("sends an 18-decimal figure once it is converted, and refuses it as it is", async () => {
    const { xcn, stranger } = await loadFixture(deploy);
    await expect(xcn.safeSend(stranger, parseEther("1")))
      .to.be.revertedWithCustomError(xcn, "XcnInsufficientBalance")
      .withArgs(1_000_000_000n, 10n ** 18n);
    await expect(xcn.sendRpcAmount(stranger, parseEther("1"))).to.changeXcnBalance(stranger, "1");
  });

  it("reverts for the zero address, and for a recipient that refuses", async () => {
    const { xcn, customer } = await loadFixture(deploy);
    await expect(xcn.safeSend(ZeroAddress, 1n)).to.be.revertedWithCustomError(xcn, "XcnZeroRecipient");
    await customer.setOnReceive(1);
    await expect(xcn.safeSend(customer, 1n)).to.be.revertedWithCustomError(xcn, "XcnSendFailed").withArgs(customer, 1n);
    await expect(xcn).to.haveXcnBalance("10");
  });
});
