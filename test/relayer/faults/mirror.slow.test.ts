import { join } from "node:path";

import { expect } from "chai";
import { parseEther, Wallet } from "ethers";

import { spawnRelayer } from "../../../scripts/harness/cli-process";
import { makeRealistic } from "../../../src/devnet/nodes";
import { CONFIRMATIONS, newAddress, until } from "../rig";
import { on, refusal, usdc, useFaultRig, watchSends } from "./fixture";

/** Goliath at twenty times its speed. */
const QUICK = { blockMs: 100, mirrorLagMs: 150, rateLimits: false };

describe("relayer: Goliath's mirror and limits", () => {
  let rig;
  useFaultRig((made) => (rig = made));

  /** Mines Ethereum alone, since a realistic Goliath makes its own blocks. */
  const completes = (transaction) =>
    until("the payout", async () => {
      await rig.ethereum.mine();
      return (await rig.operation(transaction))?.status === "COMPLETED";
    });

  for (const answersAfterMirror of [false, true]) {
    it(`takes one transaction for each delivery when the hash comes ${answersAfterMirror ? "late" : "at once"}`, async () => {
      await makeRealistic(rig.chains.goliath, { ...QUICK, answersAfterMirror });
      const sent = watchSends(rig.nodes.goliath);
      await rig.start({ resendAfterMs: 3_600_000 });
      for (let count = 0; count < 4; count++) await completes(await rig.lock.deposit(rig.usdc, 5n, newAddress()));
      expect(sent).to.have.length(4);
      expect(await rig.metric("transactions_total", '"displaced"')).to.equal(0);
    });
  }

  it("goes on when another transaction has really taken its nonce", async () => {
    await makeRealistic(rig.chains.goliath, QUICK);
    const sent = watchSends(rig.nodes.goliath, async ({ hash, nonce, gasPrice }, forward) => {
      if (sent.length > 1) return forward();
      const other = { chainId: 327, to: rig.submitter, nonce, gasPrice, gasLimit: 21_000 };
      await rig.goliath.rpc("eth_sendRawTransaction", await new Wallet(rig.keys.submitter).signTransaction(other));
      return { result: hash };
    });
    await rig.start({ resendAfterMs: 3_600_000 });
    await completes(await rig.lock.deposit(rig.usdc, 5n, newAddress()));
    expect(sent.map(({ nonce }) => nonce - sent[0].nonce)).to.eql([0, 1]);
  });

  it("pays XCN to new accounts, whose cost the estimate leaves out", async () => {
    await makeRealistic(rig.chains.goliath, QUICK);
    const [recipients, deposits] = [[newAddress(), newAddress(), newAddress()], []];
    for (const recipient of recipients) deposits.push(await rig.lock.deposit(rig.xcn, parseEther("1"), recipient));
    await rig.ethereum.mine(CONFIRMATIONS);
    await rig.start();
    for (const deposit of deposits) await completes(deposit);
    expect(await rig.metric("transactions_total", '"sent"')).to.equal(1);
  });

  it("reads a page again that came back empty from a mirror which was behind", async () => {
    // At this pace the routes are seldom read in between, so the empty page is all that the relayer has.
    await rig.start({ pollIntervalMs: 300 });
    await rig.caughtUp();
    const mirrored = await rig.goliath.head();
    let [behindThrough, emptyThrough] = [Infinity, 0];
    const isMissing = (block) => Number(block) > mirrored && Number(block) <= behindThrough;
    rig.nodes.goliath.fault = ({ method, params }, forward) => {
      if (method === "eth_call" && isMissing(params[1])) return refusal("Unknown block number");
      if (method !== "eth_getLogs" || !isMissing(params[0].toBlock)) return forward();
      emptyThrough = Number(params[0].toBlock);
      return { result: [] };
    };
    await rig.owner.mint.setRateLimit(0, rig.bridgedUsdc, 0n, 1);
    const deposit = await rig.lock.deposit(rig.usdc, 5n, newAddress());
    const nonce = (await rig.nextNonce(rig.lock, 128, rig.usdc)) - 1n;
    await rig.forgePayout("goliath", { nonce, token: rig.bridgedUsdc.target, amount: 5n, recipient: newAddress() });
    const burn = await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), newAddress(), 1);
    behindThrough = await rig.goliath.head();
    await until("an empty page", () => emptyThrough === behindThrough);
    expect(await rig.operation(burn)).to.equal(undefined);

    await rig.goliath.mine();
    await rig.caughtUp();
    expect(await rig.operation(burn)).to.not.equal(undefined);
    expect((await rig.reaches(deposit, "DELAYED")).error).to.match(/different payout/);
    expect(await rig.metric("rereads_total")).to.equal(0);
  });

  it("makes at most 40 eth_calls of a chain in 30 idle polls, which is a minute by default", async () => {
    const POLLS = 45;
    await rig.start({ pollIntervalMs: 50 });
    await rig.idle();
    const calls = () => [rig.nodes.ethereum, rig.nodes.goliath].map((node) => node.count("eth_call"));
    const [before, startedAtMs] = [calls(), Date.now()];
    // A new block at every poll, and an app that asks for the limits all the time.
    for (let poll = 0; poll < POLLS; poll++) {
      await Promise.all([rig.ethereum.mine(), rig.goliath.mine(), rig.api("/bridge/limits")]);
      await rig.caughtUp();
    }
    const minutes = (Date.now() - startedAtMs) / (30 * 50);
    for (const [index, count] of calls().entries()) expect(count - before[index]).to.be.within(1, 40 * minutes);
  });

  it("goes on indexing while only its routine calls are refused", async () => {
    await rig.start();
    await rig.caughtUp();
    rig.nodes.goliath.fault = on("eth_call", () => refusal("IP Rate limit exceeded on eth_call", -32605));
    await rig.mineUntil("a few refusals", async () => (await rig.metric("rpc_calls_total", '"error"')) >= 20);
    await rig.idle();
    expect(await rig.metric("loop_failures_total", "index goliath")).to.equal(0);
  });

  it("spares a node that answers 429, logs that once, and delivers afterwards", async () => {
    await makeRealistic(rig.chains.goliath, { ...QUICK, rateLimits: { calls: 0 } });
    const options = rig.options({ chains: { goliath: { rpc: [rig.nodes.goliath.url] } } });
    const child = spawnRelayer(join(rig.directory, "relayer.json"), options);
    rig.relayer = { url: await child.url, stop: () => child.kill("SIGTERM") };
    const failures = () => rig.metric("loop_failures_total", "index goliath");
    await until("many polls", async () => (await failures()) >= 60);
    expect(rig.nodes.goliath.count("eth_call")).to.be.lessThan(20);
    const complaints = child.output.filter((line) => line.includes("index goliath"));
    expect(complaints).to.have.length(1);
    expect(complaints[0])
      .to.match(/rate limit/i)
      .and.not.include("Request ID");

    await makeRealistic(rig.chains.goliath, QUICK);
    await completes(await rig.lock.deposit(rig.usdc, 5n, newAddress()));
  });
});
