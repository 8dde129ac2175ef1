import { expect } from "chai";
import { parseEther, parseUnits, toQuantity } from "ethers";

import { CONFIRMATIONS, newAddress, until } from "../rig";
import { BURNS_GAS, DAY, refusal, REJECTS, useFaultRig, watchSends } from "./fixture";

const gwei = (text) => parseUnits(text, "gwei");
const mostCostOf = ({ gasLimit, maxFeePerGas }) => gasLimit * maxFeePerGas;

describe("relayer: what the operator spends", () => {
  let [rig, recipient] = [];
  useFaultRig((made) => (rig = made));
  beforeEach(() => (recipient = newAddress()));

  const withdraw = (to = recipient) => rig.mint.burn(rig.bridgedEth, parseEther("0.1"), to, 1);
  const payoutsIn = ({ data }) => rig.mint.interface.decodeFunctionData("finTransferBatch", data)[2];
  const receiptOf = ({ destinationTxHash }) => rig.ethereum.provider.getTransactionReceipt(destinationTxHash);
  const setBalance = (ether) => rig.ethereum.rpc("hardhat_setBalance", rig.submitter, toQuantity(parseEther(ether)));
  const balance = () => rig.ethereum.provider.getBalance(rig.submitter);

  /** Makes this the base fee of the latest block and of the next. */
  async function setBaseFee(text) {
    await rig.ethereum.rpc("hardhat_setNextBlockBaseFeePerGas", toQuantity(gwei(text)));
    await rig.ethereum.mine();
    await rig.ethereum.rpc("hardhat_setNextBlockBaseFeePerGas", toQuantity(gwei(text)));
  }

  it("does not raise its tip while the base fee is over the cap, says so, and then pays the going rate", async () => {
    await setBaseFee("200");
    let isPending = true;
    const sent = watchSends(rig.nodes.ethereum, async ({ hash }, forward) => {
      if (sent.length === 1) await setBaseFee("600");
      return isPending ? { result: hash } : forward();
    });
    await rig.start({ resendAfterMs: 10, overdueAfterMs: 10 });
    const withdrawal = await withdraw();
    await until("many chances to raise it", () => sent.length >= 30);
    const words = "Gas on ethereum costs 600.0 gwei, and maxFeeGwei allows 500.0 gwei";
    await until("the reason", async () => (await rig.operation(withdrawal)).error?.includes(words));
    expect(new Set(sent.map(({ hash }) => hash)).size).to.equal(1);

    await setBaseFee("210");
    isPending = false;
    await until("the payout", () => rig.ethereum.provider.getBalance(recipient));
    const { gasPrice } = await receiptOf(await rig.reaches(withdrawal, "COMPLETED"));
    expect(gasPrice).to.be.within(gwei("211"), gwei("212"));
  });

  it("never tips over maxTipGwei, however long a transaction is left waiting", async () => {
    const sent = watchSends(rig.nodes.ethereum, ({ hash }) => ({ result: hash }));
    await rig.start({ resendAfterMs: 10, chains: { ethereum: { maxTipGwei: "7" } } });
    await withdraw();
    await until("many chances to raise it", () => sent.length >= 30);
    const tips = sent.map(({ maxPriorityFeePerGas }) => maxPriorityFeePerGas);
    expect(tips.at(-1)).to.be.within(2n * tips[0], gwei("7"));
  });

  it("delivers with 0.06 ETH at 30 gwei, with a limit that fits the work", async () => {
    await setBalance("0.06");
    await setBaseFee("30");
    const sent = watchSends(rig.nodes.ethereum);
    await rig.start();
    const withdrawal = await withdraw();
    await until("a transaction", () => sent.length > 0);
    const { gasUsed } = await receiptOf(await rig.reaches(withdrawal, "COMPLETED"));
    expect(sent).to.have.length(1);
    expect(sent[0].gasLimit).to.be.at.most((gasUsed * 3n) / 2n);
  });

  it("offers less when it cannot cover the usual room for the base fee to rise", async () => {
    await setBalance("0.06");
    await setBaseFee("240");
    const sent = watchSends(rig.nodes.ethereum);
    await rig.start();
    await withdraw();
    await until("the payout", () => rig.ethereum.provider.getBalance(recipient));
    expect(sent.map((each) => mostCostOf(each) > parseEther("0.06"))).to.eql([true, false]);
  });

  it("turns health red in the node's words when nothing smaller is taken, and never offers the same twice", async () => {
    await setBalance("0.051");
    await setBaseFee("490");
    const sent = watchSends(rig.nodes.ethereum);
    await rig.start();
    const withdrawal = await withdraw();
    const problem = await until("a problem", async () =>
      (await rig.health()).problems.find((each) => /refused/.test(each)),
    );
    expect(problem).to.match(/^ethereum refused a transaction: .*doesn't have enough funds/);
    await until("more attempts", () => sent.length >= 5);
    expect(new Set(sent.map(({ hash }) => hash)).size).to.equal(sent.length);

    await setBalance("1");
    await rig.reaches(withdrawal, "COMPLETED");
    await rig.healthy();
  });

  for (const words of ["tx fee (1.20 ether) exceeds the configured cap (1.00 ether)", "not by this provider's rules"]) {
    it(`shrinks a batch that is refused with "${words}"`, async () => {
      const withdrawals = [];
      for (let count = 0; count < 12; count++) withdrawals.push(await withdraw(newAddress()));
      const taken = [];
      watchSends(rig.nodes.ethereum, (transaction, forward) => {
        if (transaction.gasLimit > 400_000n) return refusal(words);
        taken.push(payoutsIn(transaction).length);
        return forward();
      });
      await rig.start();
      for (const each of withdrawals) await rig.reaches(each, "COMPLETED");
      expect(taken.reduce((sum, each) => sum + each)).to.equal(12);
      expect(taken.length).to.be.within(2, 6);
      await rig.healthy();
    });
  }

  for (const words of ["INTERNAL_ERROR: could not replace existing tx", "ReplacementNotAllowed", "the slot is taken"]) {
    it(`outbids a forgotten transaction of its own when the node says "${words}"`, async () => {
      const nonce = await rig.sentBy(rig.ethereum);
      const sent = watchSends(rig.nodes.ethereum, ({ maxPriorityFeePerGas }, forward) =>
        maxPriorityFeePerGas < gwei("2") ? refusal(words) : forward(),
      );
      const { fault } = rig.nodes.ethereum;
      rig.nodes.ethereum.fault = (call, forward) =>
        call.method === "eth_getTransactionCount" && call.params[1] === "pending"
          ? { result: toQuantity(nonce + 1) }
          : fault(call, forward);
      await rig.start({ resendAfterMs: 3_600_000 });
      const withdrawal = await withdraw();
      await until("the payout", () => rig.ethereum.provider.getBalance(recipient));
      await rig.reaches(withdrawal, "COMPLETED");
      expect(sent.map((each) => each.nonce)).to.eql(sent.map(() => nonce));
    });
  }

  it("stops paying for a recipient that burns gas only on chain, says so, and returns the transfer", async () => {
    const sent = watchSends(rig.nodes.ethereum, async (_transaction, forward) => {
      await rig.ethereum.rpc("hardhat_setCode", recipient, BURNS_GAS);
      return forward().finally(() => rig.ethereum.rpc("hardhat_setCode", recipient, "0x"));
    });
    await rig.start({ retryAfterMs: 10 });
    const withdrawal = await withdraw();
    await rig.mineUntil("the budget to end", async () =>
      /more gas than/.test((await rig.operation(withdrawal))?.error),
    );

    const receipts = await Promise.all(sent.map(({ hash }) => rig.ethereum.provider.getTransactionReceipt(hash)));
    expect(receipts.reduce((sum, { gasUsed }) => sum + gasUsed, 0n)).to.be.within(800_000n, 1_500_000n);
    expect((await rig.health()).status).to.equal("healthy");

    await rig.advanceTime(7 * DAY + 60);
    const { destinationTxHash } = await rig.reaches(withdrawal, "EXPIRED");
    expect(sent.slice(receipts.length).map(({ hash }) => hash)).to.eql([destinationTxHash]);
  });

  it("counts the gas that it pays for, and each fee once", async () => {
    const [before, stubborn] = [await balance(), newAddress()];
    await rig.ethereum.rpc("hardhat_setCode", stubborn, REJECTS);
    const [paid, held] = [await withdraw(), await withdraw(stubborn)];
    await rig.start();
    await rig.reaches(paid, "COMPLETED");
    await rig.reaches(held, "DELAYED");
    await rig.ethereum.rpc("hardhat_setCode", stubborn, "0x");
    await rig.reaches(held, "COMPLETED");
    await until("both receipts", async () => (await rig.metric("transactions_total", '"mined"')) === 2);

    const lane = 'lane="goliath->ethereum"';
    expect(await rig.metric("fees_earned_total", `${lane},token="ETH"`)).to.equal(0.006);
    const spent = Number(before - (await balance())) / 1e18;
    expect(await rig.metric("gas_spent_total", `${lane},coin="ETH"`)).to.be.closeTo(spent, 1e-15);
  });

  it("counts Goliath's gas in XCN", async () => {
    const before = await rig.goliath.provider.getBalance(rig.submitter);
    await rig.start();
    await rig.reaches(await rig.lock.deposit(rig.usdc, 5n, recipient), "COMPLETED");
    const counted = await until("the receipt", () => rig.metric("gas_spent_total", 'coin="XCN"'));
    expect(counted).to.be.closeTo(
      Number(before - (await rig.goliath.provider.getBalance(rig.submitter))) / 1e18,
      1e-12,
    );
  });

  it("puts an honest deposit in the first batch, though 300 deposits of dust came before it", async () => {
    for (let count = 0; count < 300; count++) {
      await rig.lock.deposit(rig.xcn, 10n ** 10n, newAddress(), { gasLimit: 200_000 });
    }
    const honest = await rig.ethereum.signer(rig.chains.accounts[1].privateKey);
    await rig.xcn.connect(honest).approve(rig.lock, parseEther("100"));
    const deposit = await rig.lock.connect(honest).deposit(rig.xcn, parseEther("100"), recipient);
    await rig.ethereum.mine(CONFIRMATIONS);
    const sent = watchSends(rig.nodes.goliath);
    await rig.start();
    await rig.reaches(deposit, "COMPLETED");
    expect(payoutsIn(sent[0]).map((payout) => payout.recipient)).to.include(recipient);
  });
});
