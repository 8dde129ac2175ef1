import { expect } from "chai";
import { parseEther, toQuantity } from "ethers";

import { ChainKind } from "../../../src/sdk/chains";
import { CONFIRMATIONS, newAddress, until } from "../rig";
import { DAY, on, refusal, usdc, useFaultRig, withLogs } from "./fixture";

describe("relayer: a node that limits or omits logs", () => {
  let rig;
  useFaultRig((made) => (rig = made));

  const widthOf = ({ fromBlock, toBlock }) => toBlock - fromBlock + 1;

  async function depositEach(amounts) {
    const recipient = newAddress();
    let last;
    for (const amount of amounts) last = await rig.lock.deposit(rig.usdc, amount, recipient);
    return { recipient, last };
  }

  /** Has a node leave out an event from now on, wherever `isHidden` says so. */
  async function hide(chain, event, isHidden = () => true) {
    const { topicHash } = (chain === "ethereum" ? rig.lock : rig.mint).interface.getEvent(event);
    const head = await rig[chain].head();
    const isKept = (log) => log.topics[0] !== topicHash || Number(log.blockNumber) <= head || !isHidden(log);
    rig.nodes[chain].fault = withLogs((logs) => logs.filter(isKept));
    return {
      noticed: () =>
        rig.mineUntil(`${event} to be missed`, async () => (await rig.metric("rereads_total", chain)) >= 2),
      mend: () => (rig.nodes[chain].fault = undefined),
    };
  }

  it("pays nothing for a log from a fork, though its nonce and its amount agree with the chain", async () => {
    const snapshot = await rig.ethereum.rpc("evm_snapshot");
    const forked = await depositEach([5n]);
    const [strayLog] = await rig.ethereum.rpc("eth_getLogs", { address: rig.lock.target, fromBlock: "latest" });
    await rig.ethereum.rpc("evm_revert", snapshot);
    const real = await depositEach([5n]);
    await rig.ethereum.mine(CONFIRMATIONS);
    rig.nodes.ethereum.fault = withLogs((logs) =>
      logs.map((log) => (log.blockNumber === strayLog.blockNumber ? strayLog : log)),
    );
    await rig.start();

    const isRefused = async () => (await rig.metric("loop_failures_total", "index ethereum")) >= 3;
    await rig.mineUntil("a verdict", async () => (await isRefused()) || rig.bridgedUsdc.balanceOf(forked.recipient));
    expect(await rig.bridgedUsdc.balanceOf(forked.recipient)).to.equal(0n);
    rig.nodes.ethereum.fault = undefined;
    await rig.reaches(real.last, "COMPLETED");
    expect(await rig.bridgedUsdc.balanceOf(real.recipient)).to.equal(5n);
  });

  const LIMITS = {
    "limits the block range": ({ params: [filter] }, forward) =>
      widthOf(filter) > 4 ? refusal("exceed maximum block range: 4") : forward(),
    "limits the result count": async (_call, forward) => {
      const answer = await forward();
      return answer.result.length > 2 ? refusal("query returned more than 2 results", -32005) : answer;
    },
    "suggests the range that has just failed": ({ params: [filter] }, forward) =>
      widthOf(filter) > 4 ? refusal(`Try with this block range [${filter.fromBlock}, ${filter.toBlock}]`) : forward(),
    "hangs up on a wide range": ({ params: [filter] }, forward) => (widthOf(filter) > 4 ? "hang up" : forward()),
    "cuts its answer short without saying so": async (_call, forward) => ({
      result: (await forward()).result.slice(0, 2),
    }),
  };
  for (const [behaviour, fault] of Object.entries(LIMITS)) {
    it(`reads everything from a node that ${behaviour}`, async () => {
      const { recipient, last } = await depositEach([1n, 2n, 4n, 8n, 16n, 32n]);
      rig.nodes.ethereum.fault = on("eth_getLogs", fault);
      await rig.ethereum.mine(CONFIRMATIONS);
      await rig.start();

      await until("the last payout", async () => (await rig.operation(last))?.status === "COMPLETED");
      expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(63n);
    });
  }

  it("saves its cursor after each page, and goes on from there after a restart", async () => {
    const { last } = await depositEach([1n]);
    await rig.ethereum.mine(10);
    const wall = (await rig.ethereum.head()) - 6;
    rig.nodes.ethereum.fault = on("eth_getLogs", ({ params: [filter] }, forward) =>
      Number(filter.toBlock) >= wall ? refusal("unavailable") : forward(),
    );
    await rig.start();
    await until("the wall", async () => (await rig.health()).chains.ethereum.lastProcessedBlock === wall - 1);
    await rig.stop();

    const starts = [];
    rig.nodes.ethereum.fault = on(
      "eth_getLogs",
      ({ params }, forward) => starts.push(params[0].fromBlock) && forward(),
    );
    await rig.start();
    await rig.reaches(last, "COMPLETED");
    expect(starts[0]).to.equal(toQuantity(wall));
  });

  for (const [which, hiddenAmount] of Object.entries({
    "in the middle of a route": 2n,
    "that is a route's latest": 4n,
  })) {
    it(`notices a missing deposit ${which}, and pays it once the node gives it`, async () => {
      const fault = await hide(
        "ethereum",
        "Deposit",
        (log) => rig.lock.interface.parseLog(log).args.amount === hiddenAmount,
      );
      const { recipient, last } = await depositEach([1n, 2n, 4n]);
      await rig.start();
      await fault.noticed();

      fault.mend();
      await rig.reaches(last, "COMPLETED");
      expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(7n);
    });
  }

  it("does not pay the gross when FeeCharged is left out", async () => {
    const [fault, recipient] = [await hide("goliath", "FeeCharged"), newAddress()];
    await rig.start();
    const burn = await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), recipient, 1);
    await fault.noticed();
    expect(await rig.usdc.balanceOf(recipient)).to.equal(0n);

    fault.mend();
    await rig.reaches(burn, "COMPLETED");
    expect(await rig.usdc.balanceOf(recipient)).to.equal(usdc("3990"));
  });

  it("looks again for a FinTransfer that is left out, and sends nothing more", async () => {
    const [fault, sentBefore] = [await hide("goliath", "FinTransfer"), await rig.sentBy(rig.goliath)];
    await rig.start();
    const { recipient, last } = await depositEach([5n]);
    await fault.noticed();
    expect((await rig.operation(last)).status).not.to.equal("COMPLETED");

    fault.mend();
    await rig.reaches(last, "COMPLETED");
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
    expect(await rig.sentBy(rig.goliath)).to.equal(sentBefore + 1);
  });

  it("gets a whole batch's missing logs from the next endpoint", async () => {
    await hide("goliath", "FinTransfer");
    const { last } = await depositEach([1n, 2n, 4n, 8n]);
    await rig.ethereum.mine(CONFIRMATIONS);
    await rig.start({ chains: { goliath: { rpc: [rig.nodes.goliath.url, rig.deployment.goliath.rpc] } } });

    await rig.reaches(last, "COMPLETED");
  });

  it("does not take a return for a deposit when TransferReturned is left out", async () => {
    const [fault, before] = [await hide("ethereum", "TransferReturned"), await rig.sentBy(rig.goliath)];
    const payment = await rig.payXcn(parseEther("6000"));
    await rig.advanceTime(7 * DAY + 60);
    await rig.start();
    await fault.noticed();
    expect(await rig.sentBy(rig.goliath)).to.equal(before);

    fault.mend();
    const { destinationTxHash } = await rig.reaches(payment, "EXPIRED");
    const back = await rig.reaches({ hash: destinationTxHash }, "COMPLETED");
    expect(back).to.include({ recipient: rig.user.address, outputAmountFormatted: "5000.0" });
  });

  it("notices that a forged hold was voided though HoldVoided is left out", async () => {
    const [fault, recipient] = [await hide("goliath", "HoldVoided"), newAddress()];
    const nonce = await rig.nextNonce(rig.lock, ChainKind.Goliath, rig.usdc);
    const deposit = await rig.lock.deposit(rig.usdc, 5n, recipient);
    await rig.owner.mint.setRateLimit(ChainKind.Eth, rig.bridgedUsdc, 0n, 1);
    await rig.forgePayout("goliath", { nonce, token: rig.bridgedUsdc.target, amount: 5n, recipient: newAddress() });
    await rig.owner.mint.setRateLimit(ChainKind.Eth, rig.bridgedUsdc, 100n, 1);
    await rig.voidHold(rig.owner.mint, ChainKind.Eth, nonce);
    await rig.start();
    await fault.noticed();

    fault.mend();
    await rig.reaches(deposit, "COMPLETED");
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
  });
});
