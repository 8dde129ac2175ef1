import { expect } from "chai";
import { parseEther } from "ethers";

import { CONFIRMATIONS, newAddress } from "../rig";
import { BURNS_GAS, useFaultRig, watchSends } from "./fixture";

describe("relayer: batches", () => {
  let rig;
  useFaultRig((made) => (rig = made));

  const addresses = (count) => Array.from({ length: count }, newAddress);
  const payoutsIn = ({ data }) => rig.mint.interface.decodeFunctionData("finTransferBatch", data)[2];
  const balancesOn = ({ provider }, accounts) => Promise.all(accounts.map((account) => provider.getBalance(account)));

  async function each(recipients, send) {
    const transactions = [];
    for (const recipient of recipients) transactions.push(await send(recipient));
    await rig.ethereum.mine(CONFIRMATIONS);
    return transactions;
  }

  it("puts a backlog in as few transactions as maxBatchSize allows, oldest first", async () => {
    const [sent, recipients] = [watchSends(rig.nodes.goliath), addresses(12)];
    const deposits = await each(recipients, (recipient) => rig.lock.deposit(rig.usdc, 5n, recipient));
    await rig.start({ maxBatchSize: 5 });
    await rig.reaches(deposits.at(-1), "COMPLETED");

    expect(sent.map((transaction) => payoutsIn(transaction).length)).to.eql([5, 5, 2]);
    expect(sent.flatMap(payoutsIn).map(({ recipient }) => recipient)).to.eql(recipients);
  });

  it("gives 800,000 gas for each new account on Goliath, within its limit of 15,000,000", async () => {
    const [sent, recipients] = [watchSends(rig.nodes.goliath), addresses(20)];
    const deposits = await each(recipients, (recipient) => rig.lock.deposit(rig.xcn, parseEther("1"), recipient));
    await rig.start();
    await rig.reaches(deposits.at(-1), "COMPLETED");

    expect(await balancesOn(rig.goliath, recipients)).to.eql(recipients.map(() => parseEther("1")));
    expect(sent).to.have.length(2);
    for (const transaction of sent) {
      expect(transaction.gasLimit).to.be.within(payoutsIn(transaction).length * 800_000, 15_000_000);
    }
  });

  it("pays the others when recipients burn more gas than one transaction has", async () => {
    const [sent, recipients] = [watchSends(rig.nodes.ethereum), addresses(10)];
    const isBurner = (index) => index % 2 === 0;
    for (const burner of recipients.filter((_, index) => isBurner(index))) {
      await rig.ethereum.rpc("hardhat_setCode", burner, BURNS_GAS);
    }
    const burns = await each(recipients, (recipient) => rig.mint.burn(rig.bridgedEth, parseEther("0.1"), recipient, 1));
    await rig.start({ chains: { ethereum: { maxGas: 4_000_000 } } });
    for (const [index, burn] of burns.entries()) await rig.reaches(burn, isBurner(index) ? "DELAYED" : "COMPLETED");

    const paid = recipients.map((_, index) => (isBurner(index) ? 0n : parseEther("0.097")));
    expect(await balancesOn(rig.ethereum, recipients)).to.eql(paid);
    for (const { gasLimit } of sent) expect(gasLimit).to.be.at.most(4_000_000);
    expect(await rig.metric("transactions_total", '"reverted"')).to.equal(0);
  });

  it("pays the others when recipients start to burn gas only after the estimate", async () => {
    const recipients = addresses(5);
    const burners = recipients.slice(0, 4);
    watchSends(rig.nodes.ethereum, async (_transaction, forward) => {
      for (const burner of burners) await rig.ethereum.rpc("hardhat_setCode", burner, BURNS_GAS);
      return forward();
    });
    const burns = await each(recipients, (recipient) => rig.mint.burn(rig.bridgedEth, parseEther("0.1"), recipient, 1));
    await rig.start();
    await rig.reaches(burns.at(-1), "COMPLETED");
    await rig.reaches(burns[0], "DELAYED");

    expect(await balancesOn(rig.ethereum, recipients)).to.eql([0n, 0n, 0n, 0n, parseEther("0.097")]);
    expect(await rig.metric("transactions_total", '"reverted"')).to.equal(1);
  });
});
