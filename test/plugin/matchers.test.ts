import { AssertionError, expect } from "chai";
import { BrowserProvider, parseEther, Wallet } from "ethers";
import { ethers } from "hardhat";

import { createLocalChain, creditXcn } from "../../src/plugin";

/** A signer and a fresh receiver on a chain of its own. */
async function otherChain(goliath) {
  const chain = await createLocalChain({ chainId: 8901, goliath });
  const signer = await new BrowserProvider(chain.provider, undefined, { cacheTimeout: -1 }).getSigner();
  return { chain, signer, receiver: await ethers.deployContract("XcnReceiver", signer) };
}

describe("The XCN matchers", () => {
  let signer, receiver, payment;

  beforeEach(async () => {
    [signer] = await ethers.getSigners();
    receiver = await ethers.deployContract("XcnReceiver");
    payment = await signer.sendTransaction({ to: receiver, value: parseEther("1.5") });
  });

  describe("haveXcnBalance", () => {
    it("takes an amount in any named unit, and an account in any form", async () => {
      const address = await receiver.getAddress();
      for (const amount of ["1.5", { tinyxcn: 150_000_000n }, { rpc: 1_500_000_000_000_000_000n }]) {
        for (const account of [receiver, address, { address }, { account: { address } }, Promise.resolve(address)]) {
          await expect(account).to.haveXcnBalance(amount);
        }
      }
    });

    it("fails with both figures", async () => {
      const error = await expect(expect(receiver, "after paying").to.haveXcnBalance("1.50000001")).to.be.rejectedWith(
        AssertionError,
      );
      expect(error.message.split("\n")).to.deep.equal([
        `after paying: Expected the balance of ${receiver.target.toLowerCase()} to be 1.50000001 XCN, but found:`,
        "  over RPC:   1500000000000000000 (1.5 XCN)",
        "  in the EVM: 150000000 (1.5 XCN)",
      ]);
    });

    it("says when the difference is exactly 10^10, either way", async () => {
      await expect(expect(receiver).to.haveXcnBalance({ tinyxcn: parseEther("1.5") })).to.be.rejectedWith(
        "exactly 10^10 times less",
      );
      await expect(expect(receiver).to.haveXcnBalance({ rpc: 150_000_000n })).to.be.rejectedWith(
        "exactly 10^10 times more",
      );
    });

    it("can be negated", async () => {
      await expect(receiver).not.to.haveXcnBalance("1");
      await expect(expect(receiver).not.to.haveXcnBalance("1.5")).to.be.rejectedWith("Did not expect");
    });

    it("refuses an amount with no unit, and what is not an account, even when negated", async () => {
      for (const amount of [150_000_000n, 1.5, { wei: 1n }, { rpc: 1n, tinyxcn: 1n }]) {
        await expect(expect(receiver).not.to.haveXcnBalance(amount)).to.be.rejectedWith("must say its unit");
      }
      await expect(expect(receiver).not.to.haveXcnBalance("--1")).to.be.rejectedWith("--1");
      await expect(expect("alice").not.to.haveXcnBalance("1")).to.be.rejectedWith('address, but got "alice"');
    });
  });

  describe("changeXcnBalance", () => {
    it("takes a transaction, a promise, a function, a receipt or a hash", async () => {
      for (const subject of [payment, Promise.resolve(payment), () => payment, await payment.wait(), payment.hash]) {
        await expect(subject).to.changeXcnBalance(receiver, "1.5");
      }
      await expect(expect(7).to.changeXcnBalance(receiver, "1.5")).to.be.rejectedWith("needs a transaction");
    });

    it("leaves the sender's fee out unless asked", async () => {
      const { gasUsed } = await payment.wait();
      await expect(payment).to.changeXcnBalance(signer, "-1.5");
      await expect(payment).to.changeXcnBalance(
        signer,
        { tinyxcn: -150_000_000n - 49n * gasUsed },
        { includeFee: true },
      );
    });

    it("fails on a wrong sign or amount, and names a factor of 10^10", async () => {
      await expect(expect(payment).to.changeXcnBalance(receiver, "-1.5")).to.be.rejectedWith(
        "to change by -1.5 XCN, but",
      );
      await expect(expect(payment).to.changeXcnBalance(signer, "-15000000000")).to.be.rejectedWith("exactly 10^10");
      await expect(payment).not.to.changeXcnBalance(receiver, "1");
    });

    it("refuses to guess when a block has other transactions", async () => {
      const { chain, signer, receiver } = await otherChain(true);
      await chain.provider.request({ method: "evm_setAutomine", params: [false] });
      const first = await signer.sendTransaction({ to: receiver });
      await signer.sendTransaction({ to: receiver });
      await chain.provider.request({ method: "evm_mine" });
      await expect(expect(first).to.changeXcnBalance(receiver, "0")).to.be.rejectedWith("one of 2 in its block");
    });

    it("refuses to follow another asynchronous matcher, which would go unchecked", async () => {
      const emitted = expect(payment).to.emit(receiver, "XcnReceived");
      expect(() => emitted.and.changeXcnBalance(receiver, "1.5")).to.throw("cannot be chained after emit");
      await emitted;
    });
  });

  it("follow a contract, signer or transaction to its own chain", async () => {
    const { chain, signer, receiver } = await otherChain(true);
    const payment = await signer.sendTransaction({ to: receiver, value: parseEther("4") });
    await expect(payment).to.changeXcnBalance(signer.address, "-4");
    await expect(payment.hash).to.changeXcnBalance(signer, "-4");
    await expect(receiver).to.haveXcnBalance("4");
    await expect(receiver.target).to.haveXcnBalance("4", { provider: chain.provider });
    await expect(expect(payment.hash).to.changeXcnBalance(signer.address, "-4")).to.be.rejectedWith(
      "pass { provider }",
    );
  });

  it("fail on a chain that does not count tinyxcn, and say so", async () => {
    const { signer, receiver } = await otherChain(false);
    const payment = await signer.sendTransaction({ to: receiver, value: parseEther("4") });
    const words = /exactly 10\^10 .* does not count tinyxcn/;
    await expect(expect(receiver).to.haveXcnBalance("4")).to.be.rejectedWith(words);
    await expect(expect(payment).to.changeXcnBalance(signer, "-4")).to.be.rejectedWith(words);
  });
});

describe("creditXcn", () => {
  it("adds to a balance with no block, and loses none of several credits at once", async () => {
    const { address } = Wallet.createRandom();
    const height = await ethers.provider.getBlockNumber();
    await Promise.all(
      ["1", { tinyxcn: 50_000_000n }, { rpc: parseEther("2") }].map((amount) => creditXcn(address, amount)),
    );
    await expect(address).to.haveXcnBalance("3.5");
    expect(await ethers.provider.getBlockNumber()).to.equal(height);
  });

  it("follows a contract to its own chain", async () => {
    const { receiver } = await otherChain(true);
    await creditXcn(receiver, "2");
    expect(await receiver.runner.provider.getBalance(receiver)).to.equal(parseEther("2"));
  });

  it("refuses a negative amount, and less than one tinyxcn", async () => {
    const { address } = Wallet.createRandom();
    await expect(creditXcn(address, "-1")).to.be.rejectedWith("Cannot credit -1.0 XCN");
    await expect(creditXcn(address, { rpc: 100_000_000n })).to.be.rejectedWith("1 tinybar");
  });
});
