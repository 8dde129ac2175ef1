import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";
import { computeAddress, parseEther, ZeroAddress } from "ethers";

import { nonceOf } from "../../src/sdk/nonce";
import { readJson, revertAfterEach, startProject } from "./support";
import { BOB, remedies, theftOn, THIEF, usd } from "./theft";

describe("The commands on three chains", () => {
  let project, ethereum, goliath, base, theft, hand, honest, usdc;
  before(async () => {
    project = await startProject({ with: ["base"] });
    ({ ethereum, goliath, base } = project.bridges);
    ({ hand, honest } = theft = theftOn(project));
    usdc = Object.fromEntries(project.names.map((name) => [name, project.deployment[name].tokens.USDC]));
    await hand.cross("ethereum", "USDC", usd(1000));
    await hand.cross("ethereum", "USDC", usd(500), { to: "base" });
    await theft.giveUsdc(computeAddress(project.keys.owner), usd(1000));
  });
  after(() => project.close());
  revertAfterEach(() => project);

  const toBase = (net) =>
    hand.send("goliath", "USDC", usd(net + 5), { fee: usd(5), net: usd(net), recipient: BOB, to: "base" });
  const chainsOf = async (task, args = {}) => (await project.json(task, args)).calls.map(({ chain }) => chain);

  it("pause every chain, or one, and take both for Ethereum and Goliath", async () => {
    expect(await chainsOf("bridge:pause")).to.have.members(["ethereum", "goliath", "base"]);
    expect((await project.run("bridge:unpause", { chain: "both" })).err).to.contain("--chain both leaves out base");
    expect([await goliath.isInboundPaused(), await base.isInboundPaused()]).to.deep.equal([false, true]);
    expect(await chainsOf("bridge:set-attesters", { add: BOB, chain: "base" })).to.deep.equal(["base"]);
    expect(await project.error("bridge:pause", { chain: "bnb" })).to.contain("has no bridge on bnb");
  });

  it("change the route that --to names, and show every route", async () => {
    await project.json("bridge:set-fees", { token: "USDC", chain: "goliath", to: "base", feeBps: "40" });
    await project.json("bridge:set-fees", { token: "USDC", chain: "ethereum", feeBps: "7" });
    await project.json("bridge:set-limits", { token: "USDC", chain: "ethereum", to: "base", rateLimit: "77" });
    const limit = { token: "USDC", chain: "goliath", to: "base", rateLimit: "1" };
    expect(await project.error("bridge:set-limits", limit)).to.contain("has no rate limit");

    const status = await project.json("bridge:status");
    const routesOf = (chain) =>
      [status[chain].tokens, status[chain].otherRoutes].map((routes) => routes.find(({ symbol }) => symbol === "USDC"));
    const terms = (chain) => routesOf(chain).map(({ to, feeBps, rateLimit }) => [to, feeBps, rateLimit?.capacity]);
    const roomy = String(usd(1_000_000_000));
    expect(terms("ethereum")).to.deep.equal([
      ["goliath", 7, roomy],
      ["base", 0, String(usd(77))],
    ]);
    expect(terms("goliath")).to.deep.equal([
      ["ethereum", 25, roomy],
      ["base", 40, undefined],
    ]);
    expect(status.base).to.include({ chainId: 8453, version: 2, reserveRpc: null });
  });

  it("close a token everywhere, and open a forward route only when its way is open", async () => {
    expect(await chainsOf("bridge:close-route", { token: "USDC" })).to.have.length(6);
    const forward = { token: "USDC", chain: "goliath", to: "base" };
    expect(await project.error("bridge:open-route", forward)).to.contain(
      "USDC to base may not leave goliath, since ethereum has it closed",
    );
    await project.json("bridge:open-route", { token: "USDC" });
    const { isOutboundOpen, isInboundOpen } = await goliath.routes(4, usdc.goliath);
    expect([isOutboundOpen, isInboundOpen]).to.deep.equal([true, false]);
  });

  it("quote between two spokes, warn of either leg's limit, and refuse a pause on the way", async () => {
    await ethereum.setRateLimit(128, usdc.ethereum, usd(10), 60);
    await base.setRateLimit(0, usdc.base, usd(20), 60);
    const args = { token: "USDC", amount: "100", from: "goliath", to: "base" };
    const quote = await project.json("bridge:quote", args);
    expect(quote).to.include({ to: "base", outputAmount: String(usd(95)) });
    expect(quote.warnings.join()).to.contain("rate limit on ethereum").and.to.contain("rate limit on base");
    await base.pause(false, true);
    expect(await project.error("bridge:quote", args)).to.equal("The bridge on base is paused");
  });

  it("collect a token's fees once, however many routes it has", async () => {
    await toBase(20);
    expect(await chainsOf("bridge:collect-fees", { token: "USDC" })).to.deep.equal(["goliath"]);
  });

  it("audit and backfill a forwarded transfer at each stage, and its way back", async () => {
    await toBase(10);
    await hand.forward(await toBase(20), "base");
    await hand.deliver(await hand.forward(await toBase(40), "base"));
    await hand.sendBack(await hand.forward(await toBase(80), "base"), { to: "goliath" });
    await hand.forward(
      await hand.sendBack(await hand.forward(await toBase(160), "base"), { to: "goliath" }),
      "goliath",
    );
    const books = (await theft.expectBalanced()).filter(({ symbol }) => symbol === "USDC");
    expect(
      books.map(({ chain, outstanding, inFlight }) => [chain, BigInt(outstanding), BigInt(inFlight)]),
    ).to.deep.equal([
      ["goliath", usd(1000 - 310), usd(10 + 160)],
      ["base", usd(500 + 40), usd(20 + 80)],
    ]);
    expect((await project.json("bridge:backfill")).status).to.equal("unchanged");
  });

  it("retry a forwarded transfer on whichever leg is held, by the sender's hash", async () => {
    await ethereum.setRateLimit(128, usdc.ethereum, 0, 60);
    await base.setRateLimit(0, usdc.base, 0, 60);
    const { nextNonce: nonce } = await ethereum.routes(4, usdc.ethereum);
    const first = await hand.deliver(await toBase(20));
    const args = { transfer: first.hash };
    await ethereum.setRateLimit(128, usdc.ethereum, usd(20), 60);
    await ethereum.setRouteOpen(4, usdc.ethereum, false, true);
    expect(await project.error("bridge:retry", args)).to.contain(
      "it cannot be sent on: ethereum is paused outbound, or has closed",
    );
    await ethereum.setRouteOpen(4, usdc.ethereum, true, true);
    await project.json("bridge:retry", args);
    await hand.deliver({ ...first, origin: "ethereum", side: "base", nonce, token: usdc.base });
    await base.setRateLimit(0, usdc.base, usd(20), 60);
    expect((await project.json("bridge:retry", args)).holds[0]).to.include({ chain: "base", originTxHash: first.hash });
    expect(await theft.usdcOf("base", BOB)).to.equal(usd(20));
  });

  it("void a hold on Ethereum under the nonce of the chain that --from names", async () => {
    await ethereum.setRateLimit(4, usdc.ethereum, 0, 60);
    const { nonce } = await hand.cross("base", "USDC", usd(25), { fee: usd(5), net: usd(20) });
    await ethereum.pause(false, true);
    const args = { nonce: String(nonce), chain: "ethereum" };
    expect(await project.error("bridge:void-hold", args)).to.contain(
      "--from: name the chain whose nonces they are: goliath or base",
    );
    await project.json("bridge:void-hold", { ...args, from: "base" });
    expect(await ethereum.held(usdc.ethereum)).to.equal(0n);
  });

  describe("bridge:recover", () => {
    it("frees a forged first leg, retires all that it led to, and moves the figures back", async () => {
      const real = await toBase(40);
      const second = await hand.forward({ ...real, amount: usd(60), recipient: THIEF }, "base");
      const third = await hand.sendBack(second, { sender: THIEF, to: "goliath" });
      const fourth = await hand.deliver(await hand.forward(third, "goliath"));
      await theft.stop();
      const report = await theft.recover({ topUp: true });
      expect(remedies(report)).to.have.deep.members([
        ["free", "ethereum", real.nonce],
        ...[second, third, fourth].map(({ side, nonce }) => ["retire", side, nonce]),
      ]);
      expect(report.shortfalls.map(({ amount }) => amount)).to.deep.equal([String(usd(60))]);
      expect((await theft.recover()).status).to.equal("unchanged");
      await theft.resume();
      await honest.deliver(await honest.forward(real, "base"));
      expect(await theft.usdcOf("base", BOB)).to.equal(usd(40));
      await theft.expectBalanced();
    });

    it("leaves a second leg that went back to the first leg's sender, on that sender's chain", async () => {
      await hand.forward(
        await hand.sendBack(await hand.forward(await toBase(40), "base"), { to: "goliath" }),
        "goliath",
      );
      await theft.stop();
      expect(await theft.recover()).to.deep.include({ status: "unchanged", forgeries: [], offspring: [] });
    });

    it("frees a return to the true sender on the wrong chain", async () => {
      const deposit = await hand.send("ethereum", "USDC", usd(30), { to: "base" });
      const second = await hand.forward(await toBase(40), "base");
      const astray = [await hand.sendBack(deposit, { to: "goliath" }), await hand.sendBack(second)];
      await theft.stop();
      const report = await theft.recover();
      expect(remedies(report)).to.have.deep.members([
        ...[deposit, second].map(({ nonce }) => ["free", "base", nonce]),
        ...astray.map(({ nonce }) => ["retire", "ethereum", nonce]),
      ]);
      expect(report).to.deep.include({ entries: [], shortfalls: [] });
      await theft.expectBalanced();
    });

    it("frees a forward to a chain that the first leg did not name", async () => {
      await hand.cross("ethereum", "ETH", parseEther("2"));
      const token = project.deployment.goliath.tokens.ETH;
      await goliath.correctRoute(0, token, 99, ZeroAddress, 18);
      await goliath.setRouteOpen(0, token, true, true);
      await ethereum.acceptForwardRoute(128, ZeroAddress, nonceOf(99, 0), [], 4);
      const home = await hand.send("goliath", "ETH", parseEther("1.5"), {
        fee: parseEther("0.5"),
        net: parseEther("1"),
      });
      const astray = await hand.forward(home, "base");
      await theft.stop();
      expect(remedies(await theft.recover())).to.deep.equal([
        ["free", "ethereum", home.nonce],
        ["retire", "base", astray.nonce],
      ]);
      expect([
        await ethereum.getLockedTokens(128, ZeroAddress),
        await ethereum.getLockedTokens(4, ZeroAddress),
      ]).to.deep.equal([parseEther("1.5") + parseEther("0.5"), 0n]);
    });

    it("refuses a description that leaves a chain out", async () => {
      const deployment = join(project.root, "two.json");
      writeFileSync(deployment, JSON.stringify({ ...readJson(project.path), base: undefined }));
      await theft.stop();
      expect(await project.error("bridge:recover", { deployment })).to.contain(
        "pays transfers from base, which the description lacks",
      );
    });
  });
});
