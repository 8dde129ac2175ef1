import { expect } from "chai";
import { parseEther, ZeroAddress } from "ethers";

import { startAttester } from "../../../src/relayer";
import { ChainKind } from "../../../src/sdk/chains";
import { newAddress, until } from "../rig";
import { forkPoint, useFaultRig, withLogs } from "./fixture";

const STOPPED = /^Nothing is signed for ETH from ethereum to goliath/;

describe("relayer: a payout that its origin does not explain", () => {
  let [rig, alice, bob, nonce] = [];
  useFaultRig((made) => (rig = made));

  const deposit = (recipient, coins) => rig.lock.depositNative(recipient, { value: parseEther(coins) });
  const balances = () => Promise.all([alice, bob].map((account) => rig.bridgedEth.balanceOf(account)));
  const isEvent = (log, name) => log.topics[0] === rig.mint.interface.getEvent(name).topicHash;

  /** Alice is paid 10 ETH. A deep reorg then gives her nonce to Bob's 1 ETH, and her the next. The database is lost. */
  async function swapDeposits() {
    [alice, bob] = [newAddress(), newAddress()];
    nonce = await rig.nextNonce(rig.lock, ChainKind.Goliath, ZeroAddress);
    const reorg = await forkPoint(rig.ethereum);
    await rig.start();
    await rig.reaches(await deposit(alice, "10"), "COMPLETED");
    await rig.stop();
    rig.deleteDatabase();
    await reorg();
    return { bobs: await deposit(bob, "1"), alices: await deposit(alice, "10") };
  }

  async function correct(...lists) {
    await rig.owner.mint.pause(true, true);
    await rig.owner.mint.correctNonces(ChainKind.Eth, ...lists, []);
    await rig.owner.mint.unpause(true, true);
  }

  it("stops that route alone, says so without blaming a thief, and goes on once the owner has settled it", async () => {
    const { alices, bobs } = await swapDeposits();
    await rig.start();

    expect((await rig.reaches(alices, "DELAYED")).error).to.match(/route is stopped/);
    const problem = await rig.complains(STOPPED);
    expect(problem)
      .to.include(`nonce ${nonce}`)
      .and.match(/deep reorg or stolen.*reconcile/);
    expect(await rig.metric("route_stopped")).to.equal(1);
    await rig.reaches(await rig.lock.deposit(rig.usdc, 5n, bob), "COMPLETED");
    expect(await balances()).to.eql([parseEther("10"), 0n]);

    await correct([nonce], [nonce + 1n]);
    await rig.reaches(bobs, "COMPLETED");
    await rig.reaches(alices, "EXPIRED");
    expect(await balances()).to.eql([parseEther("10"), parseEther("1")]);
    await rig.healthy();
  });

  it("signs nothing when the node leaves that payout's log out", async () => {
    await swapDeposits();
    rig.nodes.goliath.fault = withLogs((logs) =>
      logs.filter((log) => !isEvent(log, "FinTransfer") || rig.mint.interface.parseLog(log).args.originNonce !== nonce),
    );
    await rig.start();
    await rig.mineUntil("many readings", async () => (await rig.metric("rereads_total", "goliath")) >= 5);
    expect(await rig.metric("attestations_total", "signed")).to.equal(0);

    rig.nodes.goliath.fault = undefined;
    await rig.complains(STOPPED);
    expect(await balances()).to.eql([parseEther("10"), 0n]);
  });

  it("goes on when the node first leaves out the log that frees the nonce", async () => {
    const { bobs } = await swapDeposits();
    const deposited = await deposit(bob, "2");
    await correct([nonce], [nonce + 1n]);
    rig.nodes.goliath.fault = withLogs((logs) => logs.filter((log) => !isEvent(log, "NonceFreed")));
    await rig.start();
    await rig.mineUntil("the log to be missed", () => rig.metric("rereads_total", "goliath"));
    expect((await rig.health()).problems.filter((problem) => STOPPED.test(problem))).to.eql([]);

    rig.nodes.goliath.fault = undefined;
    for (const transaction of [bobs, deposited]) await rig.reaches(transaction, "COMPLETED");
  });

  describe("asked by a relayer that knows no better, an attester with an empty database", () => {
    let attester;
    afterEach(() => attester.stop());

    async function ask() {
      const claim = {
        nonce: `${nonce + 1n}`,
        token: rig.bridgedEth.target,
        amount: `${parseEther("10")}`,
        recipient: alice,
      };
      const body = JSON.stringify({ kind: "transfer", origin: "ethereum", destination: "goliath", claim });
      const headers = { "content-type": "application/json" };
      return (await fetch(`${attester.url}/v1/sign`, { method: "POST", headers, body })).json();
    }

    async function start() {
      const { deployment, attesterKey, chains, pollIntervalMs, logLevel, database } = rig.options();
      chains.goliath.rpc = [rig.nodes.goliath.url];
      await rig.ethereum.mine(3);
      const options = { deployment, attesterKey, chains, pollIntervalMs, logLevel, database, api: { port: 0 } };
      attester = await startAttester(options);
    }

    it("refuses the renumbered transfer", async () => {
      await swapDeposits();
      await start();
      await rig.caughtUp(attester);
      expect(await ask()).to.deep.include({ nonces: [`${nonce + 1n}`] });
      expect((await ask()).refusal).to.match(/its route is stopped/);
    });

    it("refuses it while it cannot read the destination", async () => {
      await swapDeposits();
      rig.nodes.goliath.fault = () => "hang up";
      await start();
      await until("Ethereum to be read", async () => {
        const { chains } = await (await fetch(`${attester.url}/health`)).json();
        return chains.ethereum.lastProcessedBlockHash;
      });
      expect((await ask()).refusal).to.match(/payouts on goliath have not been read/);
    });
  });

  it("leaves out the nonces that the operator has settled by hand, as a bridge of version 1 needs", async () => {
    const { alices } = await swapDeposits();
    await rig.start({ chains: { ethereum: { settledNonces: [`${nonce}`, `${nonce + 1n}`] } } });

    expect((await rig.reaches(alices, "EXPIRED")).error).to.match(/settled .* by hand/);
    await rig.reaches(await deposit(bob, "2"), "COMPLETED");
    expect(await balances()).to.eql([parseEther("10"), parseEther("2")]);
    await rig.healthy();
  });
});
