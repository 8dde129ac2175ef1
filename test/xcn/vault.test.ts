import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther } from "ethers";
import { ethers } from "hardhat";

import { creditXcn } from "../../src/plugin/credit";

const [REFUSE, WITHDRAW_AGAIN] = [1, 2];

async function deploy() {
  const [alice, bob] = await ethers.getSigners();
  const vault = await ethers.deployContract("Vault");
  return { alice, bob, vault, customer: await ethers.deployContract("VaultCustomer", [vault]) };
}

describe("Vault", () => {
  it("records each account's deposits in tinyxcn", async () => {
    const { alice, bob, vault } = await loadFixture(deploy);
    const deposit = await vault.deposit({ value: parseEther("1.5") });
    await expect(deposit).to.emit(vault, "DepositRecorded").withArgs(alice, 150_000_000n);
    await expect(deposit).to.changeXcnBalance(alice, "-1.5");
    await vault.deposit({ value: parseEther("1") });
    await vault.connect(bob).deposit({ value: parseEther("2") });

    expect(await vault.deposits(alice)).to.equal(250_000_000n);
    expect(await vault.deposits(bob)).to.equal(200_000_000n);
    expect(await vault.totalHeld()).to.equal(450_000_000n);
    await expect(vault).to.haveXcnBalance("4.5");
  });

  it("takes 0.1 XCN, and not one RPC unit less", async () => {
    const { vault } = await loadFixture(deploy);
    for (const value of [0n, parseEther("0.1") - 1n]) {
      await expect(vault.deposit({ value })).to.be.revertedWith("Minimum 0.1 XCN");
    }
    await expect(vault.deposit({ value: parseEther("0.1") })).to.changeXcnBalance(vault, { tinyxcn: 10_000_000n });
  });

  it("leaves a deposit's dust with the sender", async () => {
    const { alice, vault } = await loadFixture(deploy);
    await expect(vault.deposit({ value: 1_000_000_019_999_999_999n })).to.changeXcnBalance(alice, "-1.00000001");
    expect(await vault.deposits(alice)).to.equal(100_000_001n);
  });

  it("refuses a plain transfer, which it could not credit", async () => {
    const { alice, vault } = await loadFixture(deploy);
    await expect(alice.sendTransaction({ to: vault, value: parseEther("1") })).to.be.revertedWithoutReason();
  });

  it("pays a deposit back in parts", async () => {
    const { alice, vault } = await loadFixture(deploy);
    await vault.deposit({ value: parseEther("2") });
    const withdrawal = await vault.withdraw(150_000_000n);
    await expect(withdrawal).to.emit(vault, "WithdrawalRecorded").withArgs(alice, 150_000_000n);
    await expect(withdrawal).to.changeXcnBalance(alice, "1.5");
    await expect(vault.withdraw(50_000_000n)).to.changeXcnBalance(vault, "-0.5");
    expect(await vault.deposits(alice)).to.equal(0n);
    expect(await vault.totalDepositsTinyxcn()).to.equal(0n);
  });

  it("refuses to pay nothing, an 18-decimal figure, or someone else's deposit", async () => {
    const { bob, vault } = await loadFixture(deploy);
    await vault.deposit({ value: parseEther("1") });
    await expect(vault.withdraw(0n)).to.be.revertedWithCustomError(vault, "ZeroWithdrawal");
    await expect(vault.withdraw(parseEther("1")))
      .to.be.revertedWithCustomError(vault, "InsufficientDeposit")
      .withArgs(10n ** 8n, 10n ** 18n);
    await expect(vault.connect(bob).withdraw(1n)).to.be.revertedWithCustomError(vault, "InsufficientDeposit");
  });

  it("keeps a contract's deposit while it refuses payment, and pays it afterwards", async () => {
    const { vault, customer } = await loadFixture(deploy);
    await customer.deposit({ value: parseEther("1") });
    await customer.setOnReceive(REFUSE);
    await expect(customer.withdraw(10n ** 8n)).to.be.revertedWithCustomError(vault, "XcnSendFailed");
    await customer.setOnReceive(0);
    await expect(customer.withdraw(10n ** 8n)).to.changeXcnBalance(customer, "1");
  });

  it("pays a caller that re-enters no more than it deposited", async () => {
    const { vault, customer } = await loadFixture(deploy);
    await vault.deposit({ value: parseEther("5") });
    await customer.deposit({ value: parseEther("1") });
    await customer.setOnReceive(WITHDRAW_AGAIN);
    await expect(customer.withdraw(10n ** 8n)).to.be.revertedWithCustomError(vault, "XcnSendFailed");
    await expect(customer.withdraw(50_000_000n)).to.changeXcnBalance(customer, "1");
    expect(await vault.deposits(customer)).to.equal(0n);
    await expect(vault).to.haveXcnBalance("5");
  });

  it("tells value credited from outside the EVM apart, and gives it to no depositor", async () => {
    const { alice, vault } = await loadFixture(deploy);
    await vault.deposit({ value: parseEther("1") });
    await creditXcn(vault, "2.5");

    await expect(vault).to.haveXcnBalance("3.5");
    expect(await vault.totalHeld()).to.equal(350_000_000n);
    expect(await vault.totalDepositsTinyxcn()).to.equal(100_000_000n);
    expect(await vault.unaccountedTinyxcn()).to.equal(250_000_000n);
    await expect(vault.withdraw(100_000_001n)).to.be.revertedWithCustomError(vault, "InsufficientDeposit");
    await expect(vault.withdraw(100_000_000n)).to.changeXcnBalance(alice, "1");
    expect(await vault.unaccountedTinyxcn()).to.equal(250_000_000n);
  });
});
