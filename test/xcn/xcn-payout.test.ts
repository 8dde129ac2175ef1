import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther, Wallet, ZeroAddress } from "ethers";
import { ethers } from "hardhat";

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
      it("pays tinyxcn to an account that has never existed", async () => {
        const { payout } = await loadFixture(deploy);
        const { address } = Wallet.createRandom();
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
