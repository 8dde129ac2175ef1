import { join } from "node:path";

import { expect } from "chai";
import { getBytes, hexlify, parseEther, parseUnits, randomBytes, toQuantity, Transaction, Wallet } from "ethers";
import { ecdsaSign } from "secp256k1";

import { spawnRelayer } from "../../../scripts/harness/cli-process";
import { newAddress, until } from "../rig";
import { forkPoint, refusal, usdc, useFaultRig, watchSends } from "./fixture";

const gwei = (text) => parseUnits(text, "gwei");
const drop = ({ hash }) => ({ result: hash });

describe("relayer: submitting", () => {
  let [rig, recipient] = [];
  useFaultRig((made) => (rig = made));
  beforeEach(() => (recipient = newAddress()));

  const burn = () => rig.mint.burn(rig.bridgedUsdc, usdc("4000"), recipient, 1);
  const noncesOf = (sent) => [...new Set(sent.map(({ nonce }) => nonce))];

  async function expectPaidOnce(...burns) {
    for (const each of burns) await rig.reaches(each, "COMPLETED");
    expect(await rig.usdc.balanceOf(recipient)).to.equal(BigInt(burns.length) * usdc("3990"));
  }

  it("replaces a dropped transaction with the same nonce and a higher fee, up to the cap", async () => {
    let isDropping = true;
    const sent = watchSends(rig.nodes.ethereum, (transaction, forward) => (isDropping ? drop(transaction) : forward()));
    await rig.start({ resendAfterMs: 10, chains: { ethereum: { maxFeeGwei: "6" } } });
    const withdrawal = await burn();
    await until("the cap", () => sent.filter(({ maxFeePerGas }) => maxFeePerGas >= gwei("6")).length >= 3);
    isDropping = false;
    await expectPaidOnce(withdrawal);

    const fees = [...new Set(sent.map(({ maxFeePerGas }) => maxFeePerGas))];
    expect(fees.length).to.be.greaterThan(2);
    expect(fees.at(-1)).to.equal(gwei("6"));
    // Nodes ask for a tenth more. The last step is cut short by the cap.
    for (let step = 1; step < fees.length - 1; step++) expect(fees[step] * 10n).to.be.at.least(fees[step - 1] * 11n);
    expect(noncesOf(sent)).to.have.length(1);
  });

  it("sends again on Goliath when a hash came back but nothing was mined", async () => {
    const sent = watchSends(rig.nodes.goliath, (transaction, forward) =>
      sent.length < 2 ? drop(transaction) : forward(),
    );
    await rig.start({ resendAfterMs: 50 });
    await rig.reaches(await rig.lock.deposit(rig.usdc, 5n, recipient), "COMPLETED");
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
    expect(noncesOf(sent)).to.have.length(1);
  });

  it("signs with any ethers Signer, and writes down each hash of one whose signatures vary", async () => {
    const wallet = new Wallet(rig.keys.submitter);
    const signer = {
      getAddress: () => wallet.getAddress(),
      signTransaction(request) {
        const transaction = Transaction.from({ ...request, from: undefined });
        const [digest, key] = [transaction.unsignedHash, wallet.privateKey].map((hex) => getBytes(hex));
        const { signature, recid } = ecdsaSign(digest, key, { data: randomBytes(32) });
        transaction.signature = `${hexlify(signature)}0${recid}`;
        return transaction.serialized;
      },
    };
    const sent = watchSends(rig.nodes.ethereum, (_transaction, forward) =>
      sent.length < 2 ? refusal("busy") : forward(),
    );
    await rig.start({ submitterKey: signer });
    await expectPaidOnce(await burn());
    // The payout is indexed first, and its transaction is concluded in the next round.
    expect(await until("the receipt", () => rig.metric("transactions_total", '"mined"'))).to.equal(1);
  });

  it("raises its offer without waiting when the base fee jumps under it", async () => {
    const sent = watchSends(rig.nodes.ethereum, async (_transaction, forward) => {
      if (sent.length === 1) await rig.ethereum.rpc("hardhat_setNextBlockBaseFeePerGas", toQuantity(gwei("20")));
      return forward();
    });
    await rig.start({ resendAfterMs: 3_600_000 });
    const withdrawal = await burn();
    await until("the payout", () => rig.usdc.balanceOf(recipient));
    await expectPaidOnce(withdrawal);

    expect(sent[0].maxFeePerGas).to.be.lessThan(gwei("20"));
    expect(sent.at(-1).maxFeePerGas).to.be.at.least(gwei("20"));
    expect(noncesOf(sent)).to.have.length(1);
  });

  it("does not raise its offer while it is out of gas money, and says what it lacks", async () => {
    const sent = watchSends(rig.nodes.ethereum);
    await rig.ethereum.rpc("hardhat_setBalance", rig.submitter, "0x1");
    await rig.start({ resendAfterMs: 10 });
    const withdrawal = await burn();
    await rig.complains(/has less than 0.05 ETH on ethereum/);
    await until("many attempts", () => sent.length >= 10);

    await rig.ethereum.rpc("hardhat_setBalance", rig.submitter, toQuantity(parseEther("1")));
    await expectPaidOnce(withdrawal);
    expect(sent.at(-1).maxFeePerGas).to.be.at.most(sent[0].maxFeePerGas);
  });

  it("goes back to the chain's nonce when a reorg leaves its own ahead", async () => {
    const reorg = await forkPoint(rig.ethereum);
    let isDropping = false;
    const sent = watchSends(rig.nodes.ethereum, (transaction, forward) => (isDropping ? drop(transaction) : forward()));
    await rig.start({ resendAfterMs: 3_600_000 });
    const first = await burn();
    await until("the first payout", () => rig.usdc.balanceOf(recipient));
    isDropping = true;
    const second = await burn();
    await until("the second transaction", () => sent.length === 2);

    isDropping = false;
    await reorg();
    await expectPaidOnce(first, second);
    expect(sent.slice(0, 3).map(({ nonce }) => nonce - sent[0].nonce)).to.eql([0, 1, 0]);
  });

  it("goes on when something else uses its key's nonce", async () => {
    const sent = watchSends(rig.nodes.ethereum, (transaction, forward) =>
      sent.length < 2 ? drop(transaction) : forward(),
    );
    await rig.start({ resendAfterMs: 3_600_000 });
    const withdrawal = await burn();
    await until("the transaction", () => sent.length === 1);
    await (await rig.ethereum.signer(rig.keys.submitter)).sendTransaction({ to: rig.submitter });

    await expectPaidOnce(withdrawal);
    expect(sent.map(({ nonce }) => nonce - sent[0].nonce)).to.eql([0, 1]);
  });

  it("sends one transaction when the node takes it and the answer is lost", async () => {
    const before = await rig.sentBy(rig.ethereum);
    watchSends(rig.nodes.ethereum, (_transaction, forward) => forward().then(() => "hang up"));
    await rig.start();
    await expectPaidOnce(await burn());
    expect(await rig.sentBy(rig.ethereum)).to.equal(before + 1);
  });

  it("has written a transaction down by the time it is broadcast, and sends the same after a SIGKILL", async () => {
    const options = rig.options({ resendAfterMs: 3_600_000, chains: { ethereum: { rpc: [rig.nodes.ethereum.url] } } });
    const child = spawnRelayer(join(rig.directory, "relayer.json"), options);
    const sent = watchSends(rig.nodes.ethereum, (_transaction, forward) =>
      sent.length === 1 ? child.kill("SIGKILL").then(() => refusal("too late")) : forward(),
    );
    const withdrawal = await burn();
    expect(await child.exited).to.equal("SIGKILL");

    // A transaction made anew would now offer another fee.
    await rig.ethereum.mine();
    await rig.start({ resendAfterMs: 3_600_000 });
    await expectPaidOnce(withdrawal);
    expect(sent.map(({ hash }) => hash)).to.eql([sent[0].hash, sent[0].hash]);
  });

  it("says at start-up that the contracts do not know its key, and operations wait until they do", async () => {
    const stranger = Wallet.createRandom();
    const child = spawnRelayer(join(rig.directory, "relayer.json"), rig.options({ attesterKey: stranger.privateKey }));
    rig.relayer = { url: await child.url, stop: () => child.kill("SIGTERM") };
    const problem = `${stranger.address.toLowerCase()} is not an attester on ethereum`;
    const lineOf = (text) => child.output.findIndex((line) => line.includes(text));
    expect(lineOf(problem)).to.be.within(0, lineOf("listening") - 1);

    const [before, withdrawal] = [await rig.sentBy(rig.ethereum), await burn()];
    await rig.complains(new RegExp(problem));
    await rig.keepsFailing("deliver to ethereum");
    expect((await rig.operation(withdrawal)).status).to.equal("AWAITING_RELAY");
    expect(await rig.sentBy(rig.ethereum)).to.equal(before);

    await rig.owner.lock.setAttesters([stranger.address], 1);
    await expectPaidOnce(withdrawal);
  });

  it("sends nothing to a paused bridge, says so, and delivers when it resumes", async () => {
    const sent = watchSends(rig.nodes.ethereum);
    await rig.owner.lock.pause(false, true);
    await rig.start();
    const withdrawal = await burn();
    await rig.complains(/^The bridge on ethereum is paused/);
    await rig.reaches(await rig.lock.deposit(rig.usdc, 5n, recipient), "COMPLETED");
    expect((await rig.operation(withdrawal)).status).to.equal("AWAITING_RELAY");
    expect(sent).to.eql([]);

    await rig.owner.lock.unpause(false, true);
    await expectPaidOnce(withdrawal);
    await rig.healthy();
  });

  it("delivers later what a pause overtook on its way to the chain", async () => {
    const sent = watchSends(rig.nodes.ethereum, async (_transaction, forward) => {
      if (sent.length === 1) await rig.owner.lock.pause(false, true);
      return forward();
    });
    await rig.start();
    const withdrawal = await burn();
    await until("the revert", () => rig.metric("transactions_total", '"reverted"'));
    await rig.reaches(withdrawal, "AWAITING_RELAY");

    await rig.owner.lock.unpause(false, true);
    await expectPaidOnce(withdrawal);
    expect(sent).to.have.length(2);
  });
});
