import { expect } from "chai";
import { parseEther, ZeroAddress } from "ethers";

import contracts from "../../../fixtures/released/contracts.json";
import { startRelayer } from "../../../src/relayer";
import { ChainKind } from "../../../src/sdk/chains";
import { DAY, forkPoint, on, refusal, REJECTS, usdc, useFaultRig } from "../faults/fixture";
import { newAddress, until } from "../rig";
import { describeWithPostgres, throwawayPostgres } from "../store/databases";
import { overviewWhen } from "./support";

const { Eth, Goliath } = ChainKind;

const tokenIn = ({ backing }, symbol) => backing?.tokens.find((token) => token.symbol === symbol);

/** A token's backing, from the first snapshot of blocks that come after all that has happened so far. */
async function backingOf(rig, symbol) {
  const names = ["ethereum", "goliath", "base"].filter((name) => rig[name]);
  const heads = await Promise.all(names.map((name) => rig[name].head()));
  const isNew = ({ backing }) => names.every((name, index) => backing?.blocks[name] >= heads[index]);
  return tokenIn(await overviewWhen(rig, isNew), symbol);
}

function showsBacking(getRig, start = (options) => getRig().start(options)) {
  it("shows what is at rest, what is in flight, the reserve and the rate limits", async () => {
    const rig = getRig();
    await rig.owner.lock.setRateLimit(Goliath, rig.usdc, usdc("500"), 3_000 * DAY);
    await start({});
    await rig.reaches(await rig.mint.burn(rig.bridgedUsdc, usdc("105"), newAddress(), 1), "COMPLETED");
    await start({ chains: { goliath: { holdSeconds: DAY } } });
    await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), newAddress(), 1);

    // The fees of 5 and 10 stay on Goliath.
    const { limits, ...figures } = await backingOf(rig, "USDC");
    expect(figures).to.eql({
      symbol: "USDC",
      decimals: 6,
      address: rig.usdc.target,
      balance: `${usdc("99900")}`,
      owed: `${usdc("99900")}`,
      chains: [
        {
          chain: "goliath",
          address: rig.bridgedUsdc.target,
          outstanding: `${usdc("95910")}`,
          heldPayouts: "0",
          reserve: null,
        },
      ],
      lockedElsewhere: "0",
      inFlight: `${usdc("3990")}`,
      heldPayouts: "0",
    });
    const limit = limits.find(({ destination }) => destination === "ethereum");
    expect(limit).to.include({
      origin: "goliath",
      isOpen: true,
      capacity: `${usdc("500")}`,
      windowSeconds: 3_000 * DAY,
    });
    expect(BigInt(limit.available)).to.be.within(usdc("400"), usdc("400.01"));

    expect((await backingOf(rig, "XCN")).chains).to.eql([
      {
        chain: "goliath",
        address: null,
        outstanding: `${parseEther("900000")}`,
        heldPayouts: "0",
        reserve: `${parseEther("99100000")}`,
      },
    ]);
    expect(await backingOf(rig, "ETH")).to.include({ address: null, balance: `${parseEther("10")}` });
  });
}

describe("API: backing", () => {
  let rig;
  useFaultRig((made) => (rig = made));

  showsBacking(() => rig);

  describeWithPostgres("on PostgreSQL", () => {
    let database;
    before(async () => (database = await throwawayPostgres()));
    after(() => database.drop());
    showsBacking(
      () => rig,
      (options) => rig.start({ ...options, database: database.location }),
    );
  });

  it("counts a held payout as owed, on either chain, and says when one that is over a limit is released", async () => {
    const refusing = newAddress();
    await rig.ethereum.rpc("hardhat_setCode", refusing, REJECTS);
    await rig.owner.mint.setRateLimit(Eth, rig.bridgedEth, parseEther("1"), DAY);
    await rig.start();
    const limited = await rig.reaches(
      await rig.lock.depositNative(newAddress(), { value: parseEther("3") }),
      "DELAYED",
    );
    const refused = await rig.reaches(await rig.mint.burn(rig.bridgedEth, parseEther("2"), refusing, 1), "DELAYED");

    const token = await backingOf(rig, "ETH");
    const total = `${parseEther("13")}`;
    expect(token).to.include({ balance: total, owed: total, inFlight: "0", heldPayouts: `${parseEther("1.995")}` });
    expect(token.chains[0]).to.include({ outstanding: `${parseEther("11.005")}`, heldPayouts: `${parseEther("3")}` });

    const { releaseAt } = await rig.mint.holds(Eth, limited.originNonce);
    expect([Date.parse(limited.releaseAt), refused.releaseAt]).to.eql([1000 * Number(releaseAt), undefined]);
  });

  it("adds up in every snapshot while transfers go both ways, though the chains are read at different moments", async () => {
    await rig.start({ chains: { ethereum: { confirmations: 1 } } });
    const seen = new Map();
    for (let round = 0; seen.size < 8; round++) {
      await rig.lock.deposit(rig.usdc, usdc(`${7 + round}`), newAddress());
      await rig.mint.burn(rig.bridgedUsdc, usdc(`${20 + round}`), newAddress(), 1);
      await rig.caughtUp();
      const overview = (await rig.api("/bridge/overview")).body;
      if (overview.backing) seen.set(overview.backing.readAt, { ...tokenIn(overview, "USDC"), ...overview.backing });
    }
    for (const { balance, owed, blocks } of seen.values()) {
      expect(owed, JSON.stringify(blocks)).to.equal(balance);
      expect(await rig.usdc.balanceOf(rig.lock, { blockTag: blocks.ethereum })).to.equal(balance);
    }
  });

  it("saves nothing that was read across a reorg", async () => {
    const reorg = await forkPoint(rig.ethereum);
    await rig.lock.deposit(rig.usdc, usdc("777"), newAddress());
    const { selector } = rig.lock.interface.getFunction("getRateLimit");
    let reorging;
    rig.nodes.ethereum.fault = on("eth_call", async ({ params }, forward) => {
      if (params[0].data.startsWith(selector)) await (reorging ??= reorg());
      return forward();
    });
    await rig.start();
    await until("the reorg", () => reorging !== undefined);
    await reorging;
    const total = `${usdc("100000")}`;
    expect(tokenIn(await overviewWhen(rig, ({ backing }) => backing), "USDC")).to.include({
      balance: total,
      owed: total,
    });
  });

  it("shows a shortfall after a forged payout, and names the route and the lanes that are halted", async () => {
    await rig.start();
    const nonce = await rig.nextNonce(rig.lock, Goliath, rig.usdc);
    await rig.forgePayout("goliath", {
      nonce,
      token: rig.bridgedUsdc.target,
      amount: usdc("50"),
      recipient: newAddress(),
    });

    expect(await backingOf(rig, "USDC")).to.include({ balance: `${usdc("100000")}`, owed: `${usdc("100050")}` });
    const { halts } = await overviewWhen(rig, (overview) => overview.halts.length === 3);
    expect(halts.map(({ origin, scope, token }) => [origin, scope, token])).to.eql([
      ["ethereum", "lane", null],
      ["ethereum", "route", "USDC"],
      ["goliath", "lane", null],
    ]);
  });

  it("shows the other tokens when one refuses to give its balance, and a route that either end has closed", async () => {
    await rig.owner.mint.setRouteOpen(Eth, rig.bridgedEth, true, false);
    await rig.ethereum.rpc("hardhat_setCode", rig.usdc.target, REJECTS);
    await rig.start();
    expect(await backingOf(rig, "USDC")).to.include({ balance: null, owed: `${usdc("100000")}` });
    expect((await backingOf(rig, "ETH")).limits.map(({ isOpen }) => isOpen)).to.eql([false, true]);
  });

  it("serves the last snapshot through an outage and a restart", async () => {
    await rig.start();
    await backingOf(rig, "ETH");
    rig.nodes.goliath.fault = () => "hang up";
    await rig.start();
    await rig.keepsFailing("index goliath");
    expect(tokenIn((await rig.api("/bridge/overview")).body, "ETH").balance).to.equal(`${parseEther("10")}`);
  });

  it("reads rate limits at most once in 45 seconds' worth of polls, however busy the routes or broken the node", async () => {
    const { selector } = rig.mint.interface.getFunction("getRateLimit");
    let [calls, isBroken] = [0, false];
    rig.nodes.goliath.fault = on("eth_call", ({ params }, forward) =>
      params[0].data.startsWith(selector) && ++calls && isBroken ? refusal("execution reverted") : forward(),
    );
    const startedAtMs = Date.now();
    await rig.start({ pollIntervalMs: 50 });
    while (calls < 15) {
      isBroken = calls > 6;
      await rig.lock.deposit(rig.usdc, 5n, newAddress());
      await rig.caughtUp();
    }
    // By default a poll is 2 seconds, and a reading has a call for each of the three tokens.
    const seconds = (2 * (Date.now() - startedAtMs)) / 50;
    expect(calls / 3).to.be.at.most(1 + seconds / 45);
  });
});

describe("API: backing on the release's contracts", () => {
  let rig;
  useFaultRig((made) => (rig = made), { contracts });
  showsBacking(() => rig);
});

describe("API: backing with three chains", () => {
  let rig;
  useFaultRig((made) => (rig = made), { with: ["base"], parameters: (files) => (files.base.tokens.XCN.decimals = 6) });
  const sendToBase = (token, amount, fee, value = 0n) =>
    rig.mint.initTransfer(token, amount, fee, 0n, `base:${newAddress()}`, "", { value });
  const outstandingOf = ({ chains }) =>
    Object.fromEntries(chains.map(({ chain, outstanding }) => [chain, BigInt(outstanding)]));

  it("counts a transfer between two spokes once, on either leg, and finds it by each of its three hashes", async () => {
    await rig.owner.lock.pause(false, true);
    await rig.start();
    const sent = await sendToBase(ZeroAddress, parseEther("6000"), parseEther("1000"), parseEther("6000"));
    const total = `${parseEther("900000")}`;
    const moving = { decimals: 18, balance: total, owed: total, inFlight: `${parseEther("5000")}` };
    expect(await backingOf(rig, "XCN")).to.include(moving);

    const onBase = rig.owner.mint.attach(rig.deployment.base.bridge).connect(await rig.base.signer(rig.keys.owner));
    await onBase.pause(false, true);
    await rig.owner.lock.unpause(false, true);
    await rig.mineUntil("the second leg", async () => (await rig.operation(sent)).via.txHash);
    expect(await backingOf(rig, "XCN")).to.include(moving);

    await onBase.unpause(false, true);
    const operation = await rig.reaches(sent, "COMPLETED");
    const token = await backingOf(rig, "XCN");
    expect(token).to.include({ owed: total, inFlight: "0" });
    expect(outstandingOf(token)).to.eql({ goliath: parseEther("895000"), base: parseEther("5000") });
    expect(token.limits).to.have.length(4);

    for (const q of [sent.hash, operation.via.txHash, operation.destinationTxHash]) {
      expect((await rig.api(`/bridge/search?q=${q}`)).body.operations).to.eql([operation]);
    }
    const { operations } = (await rig.api("/bridge/latest")).body;
    expect([operations.length, operations[0]]).to.eql([4, operation]);
  });

  it("counts what is locked for a chain that it does not serve as owed", async () => {
    await rig.lock.initTransfer(rig.usdc, usdc("40"), 0n, 0n, `base:${newAddress()}`, "");
    const { ethereum, goliath } = rig.deployment;
    const options = rig.options({ deployment: { ethereum, goliath } });
    delete options.chains.base;
    rig.relayer = await startRelayer(options);
    const total = `${usdc("100040")}`;
    const token = tokenIn(await overviewWhen(rig, ({ backing }) => backing), "USDC");
    expect(token).to.include({ balance: total, owed: total, lockedElsewhere: `${usdc("40")}` });
  });
});
