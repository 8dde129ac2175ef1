import { expect } from "chai";
import { computeAddress, parseEther, ZeroAddress } from "ethers";

import { REFUSALS } from "../../src/sdk/bridge-contract";
import { CHAINS } from "../../src/sdk/chains";
import { startRelayerOf } from "./relayer";
import { revertAfterEach, startProject, stranger } from "./support";
import { BOB, theftOn, usd } from "./theft";

const [ALICE, CAROL] = [stranger("alice").address, stranger("carol").address];

describe("goliath-bridge reconcile", () => {
  let project, hand, theft, relayer;
  before(async () => {
    project = await startProject({ with: ["base"] });
    ({ hand } = theft = theftOn(project));
    await hand.cross("ethereum", "USDC", usd(1000));
    await hand.cross("ethereum", "USDC", usd(1000), { to: "base" });
    await theft.giveUsdc(computeAddress(project.keys.owner), usd(1000));
  });
  after(() => project.close());
  afterEach(() => relayer?.stop());
  revertAfterEach(() => project);

  async function reconcile(flags = "") {
    const { code, out, err } = await project.cli(`reconcile --json ${flags}`.trim());
    const report = JSON.parse(out);
    expect([report.error, code], err).to.eql([undefined, report.ok ? 0 : 1]);
    return { ...report, text: err };
  }

  /** The function that is returned undoes all that a chain has had since, and makes the chain longer than it was. */
  async function forkPoint(chain) {
    const provider = project.providers[chain];
    const snapshot = await provider.send("evm_snapshot", []);
    return async () => {
      const head = await provider.getBlockNumber();
      await provider.send("evm_revert", [snapshot]);
      await provider.send("evm_increaseTime", [1]);
      while ((await provider.getBlockNumber()) <= head) await provider.send("evm_mine", []);
    };
  }

  async function settle(flags = "") {
    await project.json("bridge:pause");
    const report = await reconcile(`--send ${flags}`);
    expect(report.left).to.eql([]);
    expect(await reconcile()).to.include({ ok: true, status: "unchanged" });
    await project.json("bridge:unpause");
    await theft.expectBalanced();
    return report;
  }

  const deposit = (whole, recipient, options = {}) =>
    hand.send("ethereum", "USDC", usd(whole), { recipient, ...options });
  const verdictOn = async (payout) =>
    REFUSALS[Number(await project.bridges[payout.side].checkPayout(CHAINS[payout.origin].kind, payout))];
  const paid = (report, list) => report[list].map(({ recipient, amount }) => [recipient, BigInt(amount)]);

  it("finds nothing to do among transfers that are paid, returned and under way", async () => {
    await hand.deliver(await hand.sendBack(await deposit(3, BOB)));
    await deposit(4, BOB);
    expect(await reconcile()).to.deep.include({ ok: true, status: "unchanged", forgeries: [], left: [] });
  });

  it("says who is owed what before any pause, and prepares calls that leave each of two swapped deposits paid once", async () => {
    const reorg = await forkPoint("ethereum");
    const stale = await hand.deliver(await deposit(10, ALICE));
    await reorg();
    const [bobs, alices] = [await deposit(1, BOB), await deposit(10, ALICE)];

    const early = await reconcile("--send");
    expect([early.status, early.safeFiles, early.left.length]).to.eql(["planned", [], 3]);
    expect(early.left[0]).to.match(/^ethereum is not paused both ways/);
    expect(early.text)
      .to.match(new RegExp(`still owed them:\n.*sent 1 USDC +${BOB}`))
      .and.to.match(new RegExp(`owed nothing more:\n +Retire.*sent 10 USDC +${ALICE}`));

    await project.json("bridge:pause");
    const prepared = await reconcile();
    expect([prepared.ok, prepared.status, prepared.unbacked, prepared.shortfalls]).to.eql([
      false,
      "awaiting-owner",
      [],
      [],
    ]);
    expect(await verdictOn(bobs)).to.equal("AlreadyFinalized");
    for (const file of prepared.safeFiles) await project.sendSafeFile(file);
    expect(await reconcile()).to.include({ ok: true, status: "unchanged" });
    await project.json("bridge:unpause");

    await hand.deliver(stale, alices, bobs);
    expect([await theft.usdcOf("goliath", ALICE), await theft.usdcOf("goliath", BOB)]).to.eql([usd(10), usd(1)]);
    await theft.expectBalanced();
  });

  it("lets one payout settle only one of two equal transfers", async () => {
    const reorg = await forkPoint("ethereum");
    await hand.deliver(await deposit(10, ALICE));
    await reorg();
    const transfers = [await deposit(1, BOB), await deposit(10, ALICE), await deposit(10, ALICE)];
    await settle();
    await hand.deliver(...transfers);
    expect(await theft.usdcOf("goliath", ALICE)).to.equal(usd(20));
  });

  it("retires both of two paid deposits that have changed places", async () => {
    const reorg = await forkPoint("ethereum");
    const stale = [await deposit(10, ALICE), await deposit(1, BOB)];
    await hand.deliver(...stale);
    await reorg();
    const transfers = [await deposit(1, BOB), await deposit(10, ALICE)];
    await settle();
    await hand.deliver(...stale, ...transfers);
    expect([await theft.usdcOf("goliath", ALICE), await theft.usdcOf("goliath", BOB)]).to.eql([usd(10), usd(1)]);
  });

  it("names the loss when a paid deposit is gone for good, and frees its nonce for the next depositor", async () => {
    const reorg = await forkPoint("ethereum");
    const stale = await hand.deliver(await deposit(10, ALICE));
    await reorg();
    expect((await reconcile()).left.at(-1)).to.contain("is short of 10 USDC");

    expect(paid(await settle("--top-up"), "unbacked")).to.eql([[ALICE, usd(10)]]);
    expect(await verdictOn(stale)).to.equal("Revoked");
    expect((await hand.deliver(await deposit(3, BOB))).nonce).to.equal(stale.nonce);
    expect(await theft.usdcOf("goliath", BOB)).to.equal(usd(3));
  });

  it("leaves a hold that still matches, and voids a hold of a deposit that was paid under another nonce", async () => {
    const reorg = await forkPoint("ethereum");
    const first = await hand.deliver(await deposit(10, ALICE));
    await project.bridges.goliath.setRateLimit(0, first.token, 0n, 1);
    await hand.deliver(await deposit(20, CAROL));
    await reorg();
    const [bobs, carols, alices] = [await deposit(1, BOB), await deposit(20, CAROL), await deposit(10, ALICE)];
    await hand.deliver(alices);

    expect(paid(await settle(), "paidAlready")).to.eql([[ALICE, usd(10)]]);
    expect(await project.bridges.goliath.held(first.token)).to.equal(usd(20));
    expect([await verdictOn(bobs), await verdictOn(carols)]).to.eql(["None", "AlreadyFinalized"]);
  });

  for (const isRefunded of [true, false]) {
    it(`settles once a renumbered withdrawal whose return was ${isRefunded ? "paid" : "still on its way"}`, async () => {
      const reorg = await forkPoint("base");
      const send = (net, recipient) =>
        hand.send("base", "USDC", usd(net + 5), { fee: usd(5), net: usd(net), recipient });
      const back = await hand.sendBack(await send(30, ALICE));
      await reorg();
      const [bobs, alices] = [await send(20, BOB), await send(30, ALICE)];
      if (isRefunded) await hand.deliver(back);

      const before = await theft.usdcOf("base", hand.user);
      await settle();
      await hand.deliver(bobs, alices);
      await hand.deliver(back);
      const received = [await theft.usdcOf("ethereum", ALICE), await theft.usdcOf("ethereum", BOB)];
      expect(received).to.eql([isRefunded ? 0n : usd(30), usd(20)]);
      expect(await theft.usdcOf("base", hand.user)).to.equal(before);
    });
  }

  it("retires a first leg whose forward was undone after the second leg was paid, before it frees anything", async () => {
    const first = await hand.send("goliath", "USDC", usd(45), {
      fee: usd(5),
      net: usd(40),
      to: "base",
      recipient: BOB,
    });
    const reorg = await forkPoint("ethereum");
    await hand.deliver(await hand.forward(first, "base"));
    await reorg();

    const { calls } = await settle();
    expect(calls.map(({ chain, summary }) => `${chain}: ${summary.slice(0, 19)}`)).to.eql([
      "ethereum: Free 0 and retire 1",
      "ethereum: Set what is locked ",
      "base: Free 1 and retire 0",
    ]);
    expect([await verdictOn(first), await theft.usdcOf("base", BOB)]).to.eql(["AlreadyFinalized", usd(40)]);
  });

  it("recovers a running relayer as the manual says, and revokes what it signed and did not land", async () => {
    const depositEth = (coins, recipient) => hand.send("ethereum", "ETH", parseEther(coins), { recipient });

    relayer = await startRelayerOf(project);
    const reorg = await forkPoint("ethereum");
    await relayer.reaches(await depositEth("10", ALICE), "COMPLETED");
    await project.json("bridge:pause", { chain: "goliath" });
    const unlanded = await deposit(7, CAROL);
    await relayer.reaches(unlanded, "AWAITING_RELAY");
    await reorg();
    const [bobs, alices] = [await depositEth("1", BOB), await depositEth("10", ALICE)];
    await relayer.reports(/a reorg on ethereum/);

    await settle("--config relayer.json");
    expect(await verdictOn(unlanded)).to.equal("Revoked");
    await relayer.reindex();
    await relayer.reaches(bobs, "COMPLETED");
    await relayer.reaches(alices, "EXPIRED");
    const eth = project.token("goliath", "ETH");
    expect([await eth.balanceOf(ALICE), await eth.balanceOf(BOB)]).to.eql([parseEther("10"), parseEther("1")]);
    expect(await project.bridges.ethereum.getLockedTokens(CHAINS.goliath.kind, ZeroAddress)).to.equal(parseEther("11"));
    await relayer.becomesHealthy();
  });

  it("takes a config or a deployment, not both", async () => {
    const { code, err } = await project.cli("reconcile --config relayer.json --deployment devnet");
    expect([code, err]).to.eql([1, "goliath-bridge: --config: pass it or --deployment, not both"]);
  });
});
