import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";
import { encodeBytes32String, parseEther, parseUnits, toQuantity, ZeroAddress } from "ethers";

import { bridgeCreation } from "../../src/deployment/creations";
import { developmentParameters } from "../../src/deployment/development-parameters";
import { parseParameters } from "../../src/deployment/parameters";
import { BridgeLock__factory } from "../../typechain-types";
import { byHand } from "./by-hand";
import { readJson, revertAfterEach, startProject, stranger } from "./support";

const usd = (whole) => BigInt(whole) * 1_000_000n;

describe("The tasks that read the chains' history", () => {
  let project, ethereum, goliath, hand, usdc, remote;
  before(async () => {
    project = await startProject();
    ({ ethereum, goliath } = project.bridges);
    hand = byHand(project);
    usdc = { ethereum: project.deployment.ethereum.tokens.USDC, goliath: project.deployment.goliath.tokens.USDC };
    await hand.cross("ethereum", "USDC", usd(1000));
    remote = await project.asMainnet();
  });
  after(() => project.close());
  revertAfterEach(() => project);
  afterEach(() => Object.values(remote.gateways).forEach((gateway) => (gateway["intercept"] = undefined)));

  async function audit(symbol, { run } = project) {
    const { code, out, err } = await run("bridge:audit", { json: true });
    const { ok, tokens } = JSON.parse(out);
    expect(code, err).to.equal(ok ? 0 : 1);
    expect(tokens, err).to.be.an("array");
    return { ok, ...tokens.find((token) => token.symbol === symbol) };
  }
  const strings = (figures) => Object.fromEntries(Object.entries(figures).map(([key, value]) => [key, String(value)]));
  const holdPayouts = (side, symbol) =>
    project.bridges[side].setRateLimit(side === "goliath" ? 0 : 128, project.deployment[side].tokens[symbol], 0, 60);

  /** Leaves USDC with a fee, a transfer in flight each way, a hold on each chain, a void, and a return each way. */
  async function makeEveryKindOfHistory() {
    const withdraw = (whole) => hand.send("goliath", "USDC", usd(whole), { fee: usd(5), net: usd(whole - 5) });
    await hand.deliver(await withdraw(105));
    await hand.send("ethereum", "USDC", usd(20));
    await withdraw(35);
    await hand.sendBack(await withdraw(45));

    await holdPayouts("goliath", "USDC");
    await hand.cross("ethereum", "USDC", usd(7));
    await hand.deliver(await hand.sendBack(await hand.cross("ethereum", "USDC", usd(3))));
    const voided = await hand.cross("ethereum", "USDC", usd(1));
    await holdPayouts("ethereum", "USDC");
    await hand.deliver(await withdraw(55));
    for (const bridge of [ethereum, goliath]) await bridge.pause(true, true);
    await goliath.voidHold(0, voided.nonce);
  }

  describe("bridge:audit", () => {
    it("balances with fees, holds, returns, a void and transfers in flight", async () => {
      await makeEveryKindOfHistory();
      const locked = 1000 - 100 + 20 + 7 + 1 - 50;
      expect(await audit("USDC")).to.deep.include({
        ok: true,
        ...strings({ held: usd(locked + 50), locked: usd(locked), shortfall: 0 }),
        ...strings({ outstanding: usd(1000 - 100 - 30 - 40 + 7 - 50), inFlight: usd(20 + 30 + 40 + 1) }),
        onHold: strings({ ethereum: usd(50), goliath: usd(7) }),
        fees: strings({ ethereum: 0, goliath: usd(20) }),
      });
      const { out, err } = await project.run("bridge:audit");
      expect(out).to.match(/Token +Held +Locked +Outstanding +In flight +On hold +Fees +Reserve/);
      expect(out).to.match(/USDC +928 +878 +787 +91 +57 +20 +-\n[^]*No shortfall/);
      expect(err).to.equal("");
    });

    it("counts native XCN with 18 decimals, and a token whose two forms differ in decimals", async () => {
      await hand.cross("ethereum", "XCN", parseEther("9000"), { recipient: stranger("holder").address });
      await hand.send("goliath", "XCN", parseEther("6000"), { fee: parseEther("1000") });
      const original = await project.deploy("ethereum", "PlainToken", "Wide", "WIDE", 24);
      await original.mint(hand.user, parseUnits("500", 24));
      const bridged = await hand.list(original.target, 24);
      await hand.cross("ethereum", original.target, parseUnits("500", 24), { net: parseEther("500") });
      await hand.send("goliath", bridged, parseEther("100"), { fee: parseEther("1") });

      const inXcn = { outstanding: parseEther("4000"), inFlight: parseEther("5000"), reserve: parseEther("99996000") };
      expect(await audit("XCN")).to.include({ ok: true, ...strings(inXcn) });
      const inWide = { outstanding: parseUnits("401", 24), inFlight: parseUnits("99", 24) };
      expect(await audit("WIDE")).to.include({ decimals: 24, ...strings(inWide) });
    });

    it("finds funds that are missing from BridgeLock", async () => {
      await hand.cross("ethereum", "ETH", parseEther("2"));
      await project.providers.ethereum.send("hardhat_setBalance", [ethereum.target, toQuantity(parseEther("2") - 1n)]);
      const { code, out } = await project.run("bridge:audit");
      expect(code).to.equal(1);
      expect(out).to.contain("ETH: BridgeLock holds less than it owes, by 0.000000000000000001 ETH\nSHORTFALL in ETH.");
    });

    it("finds a forged mint that a larger transfer in flight would hide", async () => {
      const real = await hand.send("ethereum", "USDC", usd(500));
      await hand.deliver({ ...real, nonce: real.nonce + 1n, amount: usd(9) });
      const { ok, shortfall, problems } = await audit("USDC");
      expect([ok, shortfall]).to.deep.equal([false, String(usd(9))]);
      expect(problems[1]).to.contain("matches no transfer from ethereum");
    });

    it("finds a payout to the wrong recipient, though the totals agree", async () => {
      await hand.deliver({ ...(await hand.send("ethereum", "USDC", usd(5))), recipient: stranger("thief").address });
      expect(await audit("USDC")).to.include({ ok: false, shortfall: "0" });
    });

    it("finds XCN on hold that the reserve cannot pay", async () => {
      await goliath.withdrawSurplus(ZeroAddress, hand.user, parseEther("99999990"));
      await hand.cross("ethereum", "XCN", parseEther("25"));
      expect((await audit("XCN")).problems).to.deep.equal(["the reserve cannot pay what is on hold, by 15 XCN"]);
    });

    for (const origin of ["ethereum", "goliath"]) {
      it(`raises no alarm when the node of ${origin} is behind the payouts of its transfers`, async () => {
        const stale = toQuantity(await project.providers[origin].getBlockNumber());
        const options = origin === "goliath" ? { fee: usd(5), net: usd(95) } : {};
        await hand.cross(origin, "USDC", usd(100), options);
        await project.providers[origin].send("evm_mine", [Math.floor(Date.now() / 1000) + 3600]);
        let staleAnswers = 3;
        remote.gateways[origin].intercept = (request, forward) =>
          request.method === "eth_getBlockByNumber" && request.params[0] === "latest" && staleAnswers-- > 0
            ? forward({ ...request, params: [stale, false] })
            : undefined;
        expect(await audit("USDC", remote)).to.include({ ok: true, locked: "1000000000", outstanding: "1000000000" });
      });
    }

    it("reads within a node's limit on ranges, and refuses a node that leaves out a payout", async () => {
      remote.gateways.ethereum.intercept = ({ method, params: [filter] }) =>
        method === "eth_getLogs" && filter.toBlock - filter.fromBlock > 9
          ? { error: { code: -32005, message: "range too wide" } }
          : undefined;
      expect(await audit("USDC", remote)).to.include({ ok: true, locked: "1000000000" });

      const { topicHash } = goliath.interface.getEvent("FinTransfer");
      remote.gateways.goliath.intercept = (request, forward) =>
        request.method === "eth_getLogs"
          ? forward(request).then(({ result }) => ({ result: result.filter(({ topics }) => topics[0] !== topicHash) }))
          : undefined;
      for (const task of ["bridge:audit", "bridge:backfill"]) {
        expect(await remote.error(task, { chain: "goliath" })).to.contain("The logs on goliath do not add up");
      }
    });

    it("starts again when a reorg takes away what it has read", async () => {
      const node = project.providers.ethereum;
      let snapshot = await node.send("evm_snapshot", []);
      await hand.send("ethereum", "USDC", usd(50));
      remote.gateways.ethereum.intercept = (request, forward) => {
        if (request.method !== "eth_getLogs" || snapshot === undefined) return undefined;
        return forward(request).finally(async () => {
          await node.send("evm_revert", [snapshot]);
          snapshot = undefined;
          await hand.send("ethereum", "USDC", usd(60));
        });
      };
      expect(await audit("USDC", remote)).to.include({ ok: true, inFlight: "60000000" });
    });
  });

  describe("bridge:backfill", () => {
    it("agrees with the contracts on every kind of history, and prepares the call that undoes a wrong figure", async () => {
      await makeEveryKindOfHistory();
      expect((await project.json("bridge:backfill")).status).to.equal("unchanged");
      await ethereum.setLockedTokens([[128, usdc.ethereum, usd(1)]]);
      await goliath.setLockedTokens([[0, usdc.goliath, usd(7)]]);
      expect(await audit("USDC")).to.include({ ok: false, outstanding: "787000000", shortfall: "877000000" });

      const { status, safeFiles } = await project.json("bridge:backfill");
      expect(status).to.equal("awaiting-owner");
      expect(await ethereum.getLockedTokens(128, usdc.ethereum)).to.equal(usd(1));
      await project.sendSafeFile(safeFiles[0]);
      expect(await ethereum.getLockedTokens(128, usdc.ethereum)).to.equal(usd(878));
      expect((await project.json("bridge:backfill", { send: true })).calls).to.have.length(1);
      expect(await goliath.getLockedTokens(0, usdc.goliath)).to.equal(usd(787));
    });

    it("prepares nothing while transfers can change the figures", async () => {
      await ethereum.pause(true, true);
      await ethereum.setLockedTokens([[128, usdc.ethereum, 0]]);
      await ethereum.unpause(false, true);
      expect(await project.error("bridge:backfill")).to.contain("Pause it with bridge:pause first");
    });

    it("seeds a successor from its predecessor's events, once it has the funds", async () => {
      const owner = project.signer("ethereum");
      const { initCode } = bridgeCreation("ethereum", parseParameters(developmentParameters()), owner.address);
      const { contractAddress: bridge } = await (await owner.sendTransaction({ data: initCode })).wait();
      const successor = BridgeLock__factory.connect(bridge, owner);
      await successor.setChain(128, 327, goliath.target, encodeBytes32String("goliath"));
      await successor.addRoute(128, usdc.ethereum, 4, usdc.goliath, 6);
      await successor.pause(true, true);
      const [deployment, description] = [join(project.root, "successor.json"), readJson(project.path)];
      writeFileSync(deployment, JSON.stringify({ ...description, ethereum: { ...description.ethereum, bridge } }));

      const args = { deployment, chain: "ethereum", predecessors: project.path };
      expect(await project.error("bridge:backfill", args)).to.contain("LedgerNotCovered");
      const holder = project.signer("ethereum", project.accounts[1].privateKey);
      await project.token("ethereum", "USDC").connect(holder).transfer(bridge, usd(1000));
      await project.json("bridge:backfill", { ...args, send: true });
      expect(await successor.getLockedTokens(128, usdc.ethereum)).to.equal(usd(1000));
    });
  });

  describe("bridge:retry", () => {
    it("says until when a payout is held, pays it then, and only once", async () => {
      await holdPayouts("goliath", "USDC");
      const { address: recipient } = stranger("patient");
      const sent = await hand.send("ethereum", "USDC", usd(40), { recipient });
      const args = { transfer: sent.hash };
      expect(await project.error("bridge:retry", args)).to.contain("it has not reached goliath");
      await hand.deliver(sent);
      expect(await project.error("bridge:retry", args)).to.match(/^40 USDC cannot be paid yet: .* held until 2/);

      await project.providers.goliath.send("evm_increaseTime", [86_400]);
      await project.providers.goliath.send("evm_mine", []);
      expect((await project.json("bridge:retry", args)).status).to.equal("sent");
      expect((await project.json("bridge:retry", args)).status).to.equal("unchanged");
      expect(await project.token("goliath", "USDC").balanceOf(recipient)).to.equal(usd(40));
    });

    it("lists the holds, and with --all pays those that are real and can be paid", async () => {
      const wallet = await project.deploy("goliath", "QuirkyWallet");
      await wallet.setQuirk(1);
      await hand.cross("ethereum", "XCN", parseEther("3"), { recipient: wallet.target });
      await goliath.setDelays(0, 0);
      await holdPayouts("goliath", "USDC");
      const real = await hand.cross("ethereum", "USDC", usd(2));
      await hand.deliver({ ...real, nonce: real.nonce + 1n, amount: usd(900) });

      const { holds } = await project.json("bridge:retry");
      expect(holds.map(({ obstacle }) => obstacle?.split(" (")[0])).to.deep.equal([
        "the recipient or the token refuses it",
        undefined,
        "it matches no transfer, and may be forged",
      ]);
      expect(holds[1]).to.include({ originTxHash: real.hash, amount: "2000000", reason: "RateLimited" });

      await wallet.setQuirk(0);
      await project.json("bridge:retry", { all: true });
      expect(await project.providers.goliath.getBalance(wallet.target)).to.equal(parseEther("3"));
      expect(await goliath.held(usdc.goliath)).to.equal(usd(900));
    });
  });
});
