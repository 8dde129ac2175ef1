import { setBalance, takeSnapshot } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { BrowserProvider, formatEther, parseEther, Wallet } from "ethers";
import { ethers } from "hardhat";

import { createLocalChain } from "../../src/simulator/local-chain";

describe("The two views of XCN", () => {
  let snapshot;
  beforeEach(async () => (snapshot = await takeSnapshot()));
  afterEach(() => snapshot.restore());

  for (const [xcn, amountTinyxcn, valueRpc] of [
    ["1", 100000000n, 1000000000000000000n],
    ["1.5", 150000000n, 1500000000000000000n],
    ["9000099.81460509", 900009981460509n, 9000099814605090000000000n],
  ]) {
    for (const kind of ["an unsigned", "a signed"]) {
      it(`${xcn} XCN in ${kind} transaction is ${amountTinyxcn} in the EVM and ${valueRpc} over RPC`, async () => {
        const sender = kind === "a signed" ? Wallet.createRandom(ethers.provider) : (await ethers.getSigners())[0];
        await setBalance(sender.address, parseEther("10000000"));
        const vault = await ethers.deployContract("Vault", sender);

        const transaction = await vault.deposit({ value: parseEther(xcn) });

        await expect(transaction).to.emit(vault, "DepositRecorded").withArgs(sender.address, amountTinyxcn);
        expect(await vault.totalHeld()).to.equal(amountTinyxcn);
        expect(await ethers.provider.getBalance(vault)).to.equal(valueRpc);
        expect((await ethers.provider.getTransaction(transaction.hash)).value).to.equal(valueRpc);
      });
    }
  }

  it("a contract that checks msg.value >= 1 ether passes on Ethereum and refuses 9,000 XCN on Goliath", async () => {
    const ethereum = new BrowserProvider((await createLocalChain({ chainId: 1, goliath: false })).provider);
    const onEthereum = await ethers.deployContract("UnportedSale", await ethereum.getSigner());
    await onEthereum.buy({ value: parseEther("1") });
    expect(await onEthereum.sold()).to.equal(1n);

    const onGoliath = await ethers.deployContract("UnportedSale");
    await expect(onGoliath.buy({ value: parseEther("1") })).to.be.revertedWith("Costs 1 coin");
    await expect(onGoliath.buy({ value: parseEther("9000") })).to.be.revertedWith("Costs 1 coin");
  });

  it("a balance read through a multicall contract has 8 decimals", async () => {
    const multicall = await ethers.deployContract("XcnHarness");
    const { address } = Wallet.createRandom();
    await setBalance(address, parseEther("25"));
    expect(formatEther(await ethers.provider.getBalance(address))).to.equal("25.0");
    expect(formatEther(await multicall.balanceTinyxcn(address))).to.equal("0.0000000025");
  });

  it("a price read from a contract is refused as a transaction's value", async () => {
    const vault = await ethers.deployContract("Vault");
    const priceTinyxcn = await vault.MIN_DEPOSIT_TINYXCN();
    await expect(vault.deposit({ value: priceTinyxcn })).to.be.rejectedWith("less than 10_000_000_000 wei");
    await expect(vault.deposit({ value: priceTinyxcn * 10n ** 10n })).to.changeXcnBalance(vault, "0.1");
  });

  it("a 1,000 XCN stake that was scaled down arrives as 0.0000001, and a test says so", async () => {
    const [staker] = await ethers.getSigners();
    const pool = await ethers.deployContract("XcnReceiver");
    const stake = await staker.sendTransaction({ to: pool, value: parseEther("1000") / 10n ** 10n });
    await expect(pool).to.haveXcnBalance("0.0000001");
    await expect(expect(stake).to.changeXcnBalance(pool, "1000")).to.be.rejectedWith("exactly 10^10 times less");
  });
});
