import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther, ZeroAddress } from "ethers";
import { ethers } from "hardhat";

import { creditXcn } from "../../src/plugin/credit";

async function deploy() {
  const [, sender] = await ethers.getSigners();
  return { sender, receiver: await ethers.deployContract("XcnReceiver") };
}

describe("XcnReceiver", () => {
  for (const [entry, data] of [
    ["receive", "0x"],
    ["fallback", "0xdeadbeef"],
  ]) {
    it(`logs in tinyxcn what reaches ${entry}`, async () => {
      const { sender, receiver } = await loadFixture(deploy);
      const transfer = await sender.sendTransaction({ to: receiver, data, value: parseEther("1.5") });
      await expect(transfer).to.emit(receiver, "XcnReceived").withArgs(sender, 150_000_000n);
      await expect(transfer).to.changeXcnBalance(receiver, "1.5");
    });
  }

  it("logs nothing for a credit from outside the EVM, which its owner can still take out", async () => {
    const { sender, receiver } = await loadFixture(deploy);
    await creditXcn(receiver, "2");
    await expect(receiver).to.haveXcnBalance("2");
    expect(await receiver.queryFilter("XcnReceived")).to.be.empty;

    const withdrawal = await receiver.withdraw(sender, 200_000_000n);
    await expect(withdrawal).to.emit(receiver, "XcnWithdrawn").withArgs(sender, 200_000_000n);
    await expect(withdrawal).to.changeXcnBalance(sender, "2");
    await expect(receiver).to.haveXcnBalance("0");
  });

  it("refuses a withdrawal by a stranger, to the zero address, or above its balance", async () => {
    const { sender, receiver } = await loadFixture(deploy);
    await sender.sendTransaction({ to: receiver, value: parseEther("1") });
    await expect(receiver.connect(sender).withdraw(sender, 1n)).to.be.revertedWithCustomError(
      receiver,
      "OwnableUnauthorizedAccount",
    );
    await expect(receiver.withdraw(ZeroAddress, 1n)).to.be.revertedWithCustomError(receiver, "XcnZeroRecipient");
    await expect(receiver.withdraw(sender, 100_000_001n)).to.be.revertedWithCustomError(
      receiver,
      "XcnInsufficientBalance",
    );
  });
});
