import { setTimeout as sleep } from "node:timers/promises";

import { expect } from "chai";
import { parseEther } from "ethers";

import { byHand } from "./by-hand";
import { startRelayerOf } from "./relayer";
import { readJson, startProject, stranger } from "./support";
import { BOB, theftOn, THIEF, usd } from "./theft";

describe("The commands on three chains, with the relayer", () => {
  let project, theft;
  const across = { token: "USDC", from: "goliath", to: "base" };
  before(async () => {
    project = await startProject({ hasRelayer: true, with: ["base"] });
    theft = theftOn(project);
    await project.json("bridge:send", { token: "USDC", amount: "1000" });
  });
  after(() => project.close());

  it("send between two spokes, show the transfer, and list it among those that left its chain", async () => {
    const { account, sender } = { account: "2", sender: project.accounts[2].address };
    await project.json("bridge:send", { token: "USDC", amount: "200", account });
    const { originTxHash, operation } = await project.json("bridge:send", { ...across, amount: "100", account });
    expect(await theft.usdcOf("base", sender)).to.equal(usd(95));
    const { out } = await project.run("bridge:status", { transfer: originTxHash });
    expect(out).to.contain("95.0 USDC on base").and.to.contain(`${operation.via.txHash} on ethereum`);

    await project.json("bridge:send", { token: "USDC", amount: "50", from: "goliath", account });
    const directions = async (args) =>
      (await project.json("bridge:history", { account, ...args })).operations.map(({ direction }) => direction);
    expect(await directions({ from: "goliath" })).to.deep.equal(["GOLIATH_TO_ETHEREUM", "GOLIATH_TO_BASE"]);
    expect(await directions({ from: "goliath", offset: "1" })).to.deep.equal(["GOLIATH_TO_BASE"]);
    expect(await directions({ to: "base" })).to.deep.equal(["GOLIATH_TO_BASE"]);
  });

  it("say on which chain a forwarded transfer is held", async () => {
    const limit = (chain, rateLimit) => project.json("bridge:set-limits", { token: "USDC", chain, rateLimit });
    for (const chain of ["ethereum", "base"]) await limit(chain, "0");
    const { originTxHash: transfer } = await project.json("bridge:send", { ...across, amount: "20", noWait: true });
    for (const chain of ["ethereum", "base"]) {
      const heldThere = new RegExp(`Held on +${chain}\n[^]*over the route's rate limit`);
      while (!heldThere.test((await project.run("bridge:status", { transfer })).out)) await sleep(100);
      await limit(chain, "1000000");
    }
    expect((await project.json("bridge:status", { transfer, wait: true })).status).to.equal("COMPLETED");
  });

  it("add a token on every spoke, with its forward routes", async () => {
    const original = await project.deploy("ethereum", "PlainToken", "Wide Coin", "WIDE", 24);
    await original.mint(project.accounts[0].address, 10n ** 26n);
    const args = { token: original.target, rateLimit: "5000", feeBps: "100", amount: "50" };
    const { bridgedTokens } = await project.json("bridge:add-token", args);
    expect(readJson(project.path).base.tokens.WIDE).to.equal(bridgedTokens.base);
    await project.json("bridge:send", { ...across, token: "WIDE", amount: "10", recipient: BOB });
    expect(await project.token("base", bridgedTokens.base).balanceOf(BOB)).to.equal(parseEther("9.9"));
    expect(
      (await project.json("bridge:quote", { token: "WIDE", amount: "1", from: "base", to: "goliath" })).feeBps,
    ).to.equal(100);
    expect((await project.json("bridge:add-token", { token: original.target })).status).to.equal("unchanged");
  });
});

describe("bridge:recover on three chains, with the relayer", () => {
  let project, relayer;
  before(async () => {
    project = await startProject({ with: ["base"] });
    relayer = await startRelayerOf(project);
  });
  after(async () => {
    await relayer.stop();
    await project.close();
  });

  it("and reindex, as the manual says, let the relayer deliver the transfer that gets a forged nonce", async () => {
    const theft = theftOn(project);
    await relayer.reaches(await theft.hand.send("ethereum", "USDC", usd(1000)), "COMPLETED");
    const { nextNonce: nonce } = await project.bridges.goliath.routes(4, project.deployment.goliath.tokens.USDC);
    const token = project.deployment.ethereum.tokens.USDC;
    // The relayer has one key, so the thief gets another.
    const stolen = stranger("stolen attester");
    await project.json("bridge:set-attesters", { add: stolen.address });
    const forgery = { origin: "goliath", nonce, token, amount: usd(60), recipient: THIEF };
    await byHand(project, stolen.privateKey).deliver(forgery);
    // The forgery moves Goliath's backing to Base. That shortfall stops Goliath's lanes until a reindex.
    await relayer.reports(/goliath->ethereum is stopped: 1000000000 .* but only 940000000 is locked/);

    await project.json("bridge:pause");
    await project.json("bridge:set-attesters", { remove: stolen.address });
    expect(await theft.recover()).to.include({ ok: true, status: "sent" });
    await relayer.reindex();
    await project.json("bridge:unpause");

    const transfer = await theft.hand.send("goliath", "USDC", usd(25), { fee: usd(5), to: "base", recipient: BOB });
    expect(transfer.nonce).to.equal(nonce);
    await relayer.reaches(transfer, "COMPLETED");
    expect([await theft.usdcOf("base", BOB), await theft.usdcOf("base", THIEF)]).to.deep.equal([usd(20), 0n]);
    await theft.expectBalanced();
    await relayer.becomesHealthy();
  });
});
