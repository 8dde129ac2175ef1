import { expect } from "chai";
import { parseEther, Wallet } from "ethers";

import { startRelayer } from "../../../src/relayer";
import { Store } from "../../../src/relayer/store/store";
import { CONFIRMATIONS, newAddress, until } from "../rig";
import { on, refusal, REJECTS, usdc, useFaultRig, watchSends } from "./fixture";

const HOUR = 3_600;

describe("relayer: overdue transfers", () => {
  let rig;
  useFaultRig((made) => (rig = made));

  const withdraw = () => rig.mint.burn(rig.bridgedUsdc, usdc("4000"), newAddress(), 1);

  /** Lets an hour pass on Goliath, where the withdrawals start. */
  async function wait() {
    await rig.goliath.rpc("evm_increaseTime", HOUR);
    await rig.goliath.mine();
  }

  /** Waits until the transfer's error and a problem of health both give a reason. */
  async function expectStated(transaction, reason) {
    let [error, problems] = [];
    await until(
      () => `${reason}, but the error is ${error}, and the problems are ${problems}`,
      async () => {
        [error, { problems }] = [(await rig.operation(transaction))?.error, await rig.health()];
        return reason.test(error) && problems.some((each) => /overdue on/.test(each) && reason.test(each));
      },
    );
    expect(error).to.match(/^Overdue: /);
    expect((await rig.api("/health")).status).to.equal(503);
  }

  const failing = (method, words) => () => void (rig.nodes.ethereum.fault = on(method, () => refusal(words)));

  const CAUSES = {
    "a pause": { cause: () => rig.owner.lock.pause(false, true), reason: /The bridge on ethereum is paused/ },
    "no quorum": {
      cause: () => rig.owner.lock.setAttesters([newAddress()], 1),
      reason: /No quorum on goliath->ethereum: 0 of 1 signatures/,
    },
    "a stopped lane": {
      async cause() {
        const store = await Store.open(rig.options().database);
        await store.alerts.halt({ origin: "goliath", destination: "ethereum" }, "a test");
        await store.close();
      },
      reason: /goliath->ethereum is stopped: a test/,
    },
    "a node that gives no logs": { cause: failing("eth_getLogs", "logs are off"), reason: /eth_getLogs.*logs are off/ },
    "a node that gives no estimate": { cause: failing("eth_estimateGas", "busy"), reason: /eth_estimateGas.*busy/ },
    "a node that gives no price": { cause: failing("eth_gasPrice", "no oracle"), reason: /eth_gasPrice.*no oracle/ },
    "a node that gives no receipt": {
      cause: failing("eth_getTransactionReceipt", "indexing is in progress"),
      reason: /eth_getTransactionReceipt.*indexing is in progress/,
    },
    "a refusal": { cause: failing("eth_sendRawTransaction", "sender is banned"), reason: /sender is banned/ },
    "a transaction that is never mined": {
      cause: () => void watchSends(rig.nodes.ethereum, ({ hash }) => ({ result: hash })),
      reason: /Its transaction on ethereum is not mined yet/,
    },
    "the cap on the fee": {
      options: { chains: { ethereum: { maxFeeGwei: "0.000000001" } } },
      reason: /Gas on ethereum costs [\d.]+ gwei, and maxFeeGwei allows 0.000000001 gwei/,
    },
    "a destination that makes no blocks": { reason: /Its payout waits for confirmations on ethereum/ },
    "an origin that makes too few": {
      options: { chains: { goliath: { confirmations: 50 } } },
      reason: /It waits for confirmations on goliath/,
    },
  };
  for (const [name, { cause, options, reason }] of Object.entries(CAUSES)) {
    it(`says so of ${name}, in the transfer and in health`, async () => {
      await cause?.();
      await rig.start({ resendAfterMs: HOUR * 1000, ...options });
      const withdrawal = await withdraw();
      await wait();
      await expectStated(withdrawal, reason);
    });
  }

  it("gives no reason before its time, counts that from the end of the hold, and takes it back", async () => {
    await rig.owner.lock.setAttesters([newAddress()], 1);
    await rig.start({ chains: { goliath: { holdSeconds: HOUR } } });
    const withdrawal = await withdraw();
    await wait();
    await rig.keepsFailing("deliver to ethereum");
    expect(await rig.operation(withdrawal)).to.include({ status: "AWAITING_RELAY", error: null });
    expect(await rig.metric("overdue_operations")).to.equal(0);

    await wait();
    await expectStated(withdrawal, /No quorum/);
    expect(await rig.metric("overdue_operations", "goliath->ethereum")).to.equal(1);
    const { operations } = (await rig.api(`/bridge/history?originTxHash=${withdrawal.hash}`)).body;
    expect(operations[0].error).to.match(/No quorum/);

    await rig.owner.lock.setAttesters([new Wallet(rig.keys.attester).address], 1);
    expect((await rig.reaches(withdrawal, "COMPLETED")).error).to.equal(null);
    await rig.healthy();
  });

  it("says the same on a replica that does not lead", async () => {
    failing("eth_estimateGas", "busy")();
    await rig.start();
    const withdrawal = await withdraw();
    await wait();
    await expectStated(withdrawal, /busy/);
    const replica = await startRelayer(rig.options());
    try {
      const ask = async (path) => (await fetch(`${replica.url}/api/v1${path}`)).json();
      expect((await ask("/health")).problems).to.eql((await rig.health()).problems);
      expect((await ask(`/bridge/status?originTxHash=${withdrawal.hash}`)).error).to.match(/busy/);
    } finally {
      await replica.stop();
    }
  });

  it("repeats no secret that a node or a signer quotes", async () => {
    failing("eth_estimateGas", "the key s3cret-key is over its quota")();
    const wallet = new Wallet(rig.keys.submitter);
    const submitterKey = {
      getAddress: () => wallet.getAddress(),
      signTransaction: () => Promise.reject(new Error("no answer from https://kms.example.org/s3cret-path")),
    };
    await rig.start({ submitterKey, chains: { ethereum: { rpc: [`${rig.nodes.ethereum.url}/s3cret-key`] } } });
    const withdrawal = await withdraw();
    await wait();
    await expectStated(withdrawal, /the key \*\*\* is over its quota/);
    rig.nodes.ethereum.fault = undefined;
    await expectStated(withdrawal, /no answer from \*\*\*/);
  });

  describe("that a stranger makes", () => {
    it("leave health green while they are delayed for a reason of their own", async () => {
      const recipient = newAddress();
      await rig.ethereum.rpc("hardhat_setCode", recipient, REJECTS);
      await rig.start();
      const held = await rig.mint.burn(rig.bridgedEth, parseEther("1"), recipient, 1);
      const unaddressed = await rig.payXcn(parseEther("6000"));
      for (const each of [held, unaddressed]) await rig.reaches(each, "DELAYED");
      await wait();
      await rig.idle();
      expect(await rig.health()).to.deep.include({ status: "healthy", warnings: [] });
      expect((await rig.operation(unaddressed)).error).to.match(/^No signed intent/);
    });

    it("leave health green when an old one gets its intent at last", async () => {
      await rig.start();
      const payment = await rig.payXcn(parseEther("6000"));
      await rig.reaches(payment, "DELAYED");
      await wait();
      const intent = await rig.signIntent({ recipientAddress: newAddress(), amountAtomic: parseEther("6000") });
      expect((await rig.api("/bridge/xcn-withdraw-intent", intent)).status).to.equal(200);
      await until("the payout", async () => (await rig.operation(payment)).destinationTxHash);
      const { status, warnings } = await rig.health();
      expect([status, warnings.join()]).to.satisfy(
        ([is, said]) => is === "healthy" && /1 transfer is overdue/.test(said),
      );
    });

    it("leave health green while a backlog is moving, with a warning and a reason", async () => {
      const deposits = [];
      for (let count = 0; count < 3; count++) deposits.push(await rig.lock.deposit(rig.usdc, 1n, newAddress()));
      await rig.ethereum.mine(CONFIRMATIONS);
      await rig.advanceTime(HOUR);
      const sent = watchSends(rig.nodes.goliath, ({ hash }, forward) =>
        sent.length > 1 ? { result: hash } : forward(),
      );
      await rig.start({ maxBatchSize: 1, resendAfterMs: HOUR * 1000 });
      await until("the second batch", () => sent.length === 2);
      await rig.caughtUp();

      const { status, warnings } = await rig.health();
      expect(status).to.equal("healthy");
      expect(warnings.join()).to.match(/2 transfers are overdue on ethereum->goliath/);
      expect((await rig.operation(deposits[2])).error).to.equal(
        "Overdue: It waits for its turn among the transfers to goliath",
      );
    });
  });
});
