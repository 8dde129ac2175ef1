import { buildModule } from "@nomicfoundation/hardhat-ignition/modules";
import * as helpers from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther, parseUnits, Wallet } from "ethers";
import { ethers, ignition } from "hardhat";

async function deploy() {
  const [signer] = await ethers.getSigners();
  const wallet = Wallet.createRandom(ethers.provider);
  await helpers.setBalance(wallet.address, parseEther("100"));
  return { signer, wallet, vault: await ethers.deployContract("Vault") };
}

describe("The hardhat network", () => {
  let snapshot;
  before(async () => (snapshot = await helpers.takeSnapshot()));
  after(() => snapshot.restore());

  it("is chain 327, whose accounts start with 10,000 XCN", async () => {
    expect((await ethers.provider.getNetwork()).chainId).to.equal(327n);
    const { address } = (await ethers.getSigners())[19];
    expect(await ethers.provider.getBalance(address, 0)).to.equal(parseEther("10000"));
  });

  for (const sender of ["signer", "wallet"]) {
    it(`works with Hardhat's Chai matchers, for a ${sender}`, async () => {
      const fixture = await helpers.loadFixture(deploy);
      const [account, vault] = [fixture[sender], fixture.vault.connect(fixture[sender])];
      const value = parseEther("1.5");
      await expect(vault.deposit({ value })).to.changeEtherBalances([account, vault], [-value, value]);
      await expect(vault.deposit({ value })).to.emit(vault, "DepositRecorded").withArgs(account, 150_000_000n);
      await expect(vault.deposit()).to.be.revertedWith("Minimum 0.1 XCN");
      await expect(vault.withdraw(0n)).to.be.revertedWithCustomError(vault, "ZeroWithdrawal");
      await expect(vault.deposit({ gasLimit: 100_000 })).to.be.reverted;
    });
  }

  it("gives a revert its Solidity stack trace, above the test's own", async () => {
    const { vault } = await helpers.loadFixture(deploy);
    for (const attempt of [() => vault.deposit(), () => vault.deposit.staticCall()]) {
      let stack;
      try {
        await attempt();
      } catch (error) {
        stack = error.stack;
      }
      // Through the IR pipeline Hardhat cannot name the function. commands.test.ts checks a trace that does.
      expect(stack).to.match(/at Vault\.\S+ \(contracts\/xcn\/Vault.sol:\d+\)[^]*network.test.ts/);
    }
  });

  it("works with the network helpers", async () => {
    const { vault } = await helpers.loadFixture(deploy);
    const { address } = Wallet.createRandom();
    await helpers.setBalance(address, parseEther("1"));
    await helpers.setNonce(address, 7);
    await helpers.impersonateAccount(address);
    const inAnHour = (await helpers.time.latest()) + 3_600;
    await helpers.time.setNextBlockTimestamp(inAnHour);
    await helpers.setNextBlockBaseFeePerGas(parseUnits("20", "gwei"));

    const deposit = await vault.connect(await ethers.getSigner(address)).deposit({ value: parseEther("0.5") });

    expect(deposit.nonce).to.equal(7);
    expect(await deposit.getBlock()).to.include({ timestamp: inAnHour, baseFeePerGas: parseUnits("20", "gwei") });
    await helpers.mine(10);
    expect(await helpers.time.latestBlock()).to.equal(deposit.blockNumber + 10);
    await expect(vault).to.haveXcnBalance("0.5");
    await helpers.loadFixture(deploy);
    await expect(vault).to.haveXcnBalance("0");
  });

  it("shows Hardhat's matchers why a signed transaction that names its gas reverted", async () => {
    const { wallet, vault } = await helpers.loadFixture(deploy);
    await expect(vault.connect(wallet).deposit({ gasLimit: 100_000 })).to.be.revertedWith("Minimum 0.1 XCN");
    const { transactionHash } = await vault
      .connect(wallet)
      .deposit({ gasLimit: 100_000 })
      .catch((error) => error);
    expect(await ethers.provider.getTransactionReceipt(transactionHash)).to.include({
      status: 0,
      hash: transactionHash,
    });
  });

  it("takes an empty send to a new address with its own estimate", async () => {
    const { wallet } = await helpers.loadFixture(deploy);
    const sent = await wallet.sendTransaction({ to: Wallet.createRandom().address });
    expect([sent.gasLimit, (await sent.wait()).gasUsed]).to.deep.equal([800_000n, 21_000n]);
  });

  it("rounds a base fee down to whole tinyxcn", async () => {
    await helpers.loadFixture(deploy);
    await helpers.setNextBlockBaseFeePerGas(parseUnits("1", "gwei"));
    expect((await ethers.provider.send("eth_getBlockByNumber", ["pending", false])).baseFeePerGas).to.equal("0x0");
  });

  it("charges a base fee that a test has raised above the price, and refuses a wallet that offers less", async () => {
    const { signer, wallet } = await helpers.loadFixture(deploy);
    const baseFee = parseUnits("1000", "gwei");
    for (const [from, to] of [
      [signer, wallet],
      [wallet, signer],
    ]) {
      await helpers.setNextBlockBaseFeePerGas(baseFee);
      const sent = await from.sendTransaction({ to, maxFeePerGas: 2n * baseFee, maxPriorityFeePerGas: 0 });
      expect((await sent.wait()).gasPrice).to.equal(baseFee);
    }
    await helpers.setNextBlockBaseFeePerGas(baseFee);
    await expect(wallet.sendTransaction({ to: signer, gasPrice: baseFee - 1n })).to.be.rejectedWith(
      `is below the network's gas price of ${baseFee}`,
    );
  });

  it("deploys an Ignition module, whose values have 18 decimals", async () => {
    const module = buildModule("FundedVault", (builder) => {
      const vault = builder.contract("Vault");
      builder.call(vault, "deposit", [], { value: parseEther("2") });
      return { vault };
    });
    const { vault } = await ignition.deploy(module);
    expect(await vault.totalHeld()).to.equal(200_000_000n);
    await expect(vault).to.haveXcnBalance("2");
  });
});
