import { loadFixture, setNonce } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther, toBeHex, Wallet, ZeroAddress } from "ethers";
import { ethers, network } from "hardhat";

async function deploy() {
  const [owner, stranger] = await ethers.getSigners();
  const payout = await ethers.deployContract("XcnPayout");
  const funding = await owner.sendTransaction({ to: payout, value: parseEther("10") });
  const receiver = await ethers.deployContract("XcnReceiver");
  const wallet = await ethers.deployContract("VaultCustomer", [ZeroAddress]);
  return { owner, stranger, payout, funding, receiver, wallet };
}

describe("XcnPayout", () => {
  it("is funded by a plain transfer", async () => {
    const { owner, payout, funding } = await loadFixture(deploy);
    await expect(funding).to.emit(payout, "Funded").withArgs(owner, 1_000_000_000n);
    await expect(payout).to.haveXcnBalance("10");
  });

  for (const method of ["payWithTransfer", "payWithSend", "payWithCall"]) {
    describe(method, () => {
      it("pays tinyxcn to an account that exists", async () => {
        const { payout } = await loadFixture(deploy);
        const { address } = Wallet.createRandom();
        await setNonce(address, 1);
        const payment = await payout[method](address, 150_000_000n);
        await expect(payment).to.emit(payout, "Paid").withArgs(address, 150_000_000n);
        await expect(payment).to.changeXcnBalance(payout, "-1.5");
        await expect(address).to.haveXcnBalance("1.5");
      });

      it("runs an XcnReceiver's receive", async () => {
        const { payout, receiver } = await loadFixture(deploy);
        await expect(payout[method](receiver, 1n)).to.emit(receiver, "XcnReceived").withArgs(payout, 1n);
        await expect(receiver).to.haveXcnBalance("0.00000001");
      });

      it("is for the owner only", async () => {
        const { stranger, payout } = await loadFixture(deploy);
        await expect(payout.connect(stranger)[method](stranger, 1n))
          .to.be.revertedWithCustomError(payout, "OwnableUnauthorizedAccount")
          .withArgs(stranger);
      });

      it("refuses the zero address, and an 18-decimal figure", async () => {
        const { stranger, payout } = await loadFixture(deploy);
        await expect(payout[method](ZeroAddress, 1n)).to.be.revertedWithCustomError(payout, "XcnZeroRecipient");
        await expect(payout[method](stranger, parseEther("1")))
          .to.be.revertedWithCustomError(payout, "XcnInsufficientBalance")
          .withArgs(10n ** 9n, 10n ** 18n);
      });
    });
  }

  it("pays an address that does not exist yet only with call", async () => {
    const { payout } = await loadFixture(deploy);
    const { address } = Wallet.createRandom();
    await expect(payout.payWithTransfer(address, 1n)).to.be.rejectedWith("does not exist yet");
    await expect(payout.payWithSend(address, 1n)).to.be.revertedWith("XCN send failed");
    const payment = await payout.payWithCall(address, 150_000_000n);
    await expect(payment).to.emit(payout, "Paid").withArgs(address, 150_000_000n);
    await expect(address).to.haveXcnBalance("1.5");
  });

  it("needs 820,000 gas for a new address, on top of what Goliath estimates", async () => {
    const { payout } = await loadFixture(deploy);
    const { address } = Wallet.createRandom();
    await network.provider.send("goliath_setRealistic", [true]);
    const estimate = await payout.payWithCall
      .estimateGas(address, 1n)
      .finally(() => network.provider.send("goliath_setRealistic", [false]));
    await expect(payout.payWithCall(address, 1n, { gasLimit: estimate })).to.be.revertedWith("XCN call failed");
    await expect(payout.payWithCall(address, 1n, { gasLimit: estimate + 820_000n })).to.changeXcnBalance(address, {
      tinyxcn: 1n,
    });
  });

  it("halts when it pays a system address", async () => {
    const { payout } = await loadFixture(deploy);
    await expect(payout.payWithCall(toBeHex(2, 20), 1n)).to.be.rejectedWith("INVALID_CONTRACT_ID");
    await expect(payout.payWithCall(toBeHex(2, 20), 1n)).to.be.reverted;
    await expect(payout).to.haveXcnBalance("10");
  });

  it("pays a wallet that needs more than 2,300 gas only with call", async () => {
    const { payout, wallet } = await loadFixture(deploy);
    await expect(payout.payWithTransfer(wallet, 1n)).to.be.reverted;
    await expect(payout.payWithSend(wallet, 1n)).to.be.revertedWith("XCN send failed");
    await expect(payout.payWithCall(wallet, 10n ** 8n)).to.changeXcnBalance(wallet, "1");
  });

  it("keeps the money when a recipient refuses a call", async () => {
    const { payout, wallet } = await loadFixture(deploy);
    await wallet.setOnReceive(1);
    await expect(payout.payWithCall(wallet, 1n)).to.be.revertedWith("XCN call failed");
    await expect(payout).to.haveXcnBalance("10");
  });
});
