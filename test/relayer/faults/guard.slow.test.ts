import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { json } from "node:stream/consumers";

import { expect } from "chai";
import { parseEther, toQuantity, Wallet, ZeroAddress } from "ethers";

import { CliProcess } from "../../../scripts/harness/cli-process";
import { startGuard } from "../../../src/relayer";
import { ChainKind } from "../../../src/sdk/chains";
import { newAddress, until } from "../rig";
import { DAY, forkPoint, on, refusal, usdc, useFaultRig, watchSends, withLogs } from "./fixture";

describe("goliath-bridge guard", () => {
  let [rig, guard, thief, webhook, events, webhookStatus, count = 0] = [];
  useFaultRig((made) => (rig = made));

  before(async () => {
    const server = createServer(async (request, response) => {
      const event = await json(request);
      if (webhookStatus === 200) events.push(event);
      response.writeHead(webhookStatus).end("ok");
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    webhook = { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/hooks/very-secret-path` };
  });
  after(() => webhook.server.close());
  beforeEach(() => ([thief, events, webhookStatus] = [newAddress(), [], 200, count++]));
  afterEach(() => guard?.stop());

  function optionsOf(overrides = {}) {
    const { deployment, chains, pollIntervalMs, logLevel } = rig.options();
    for (const name of ["ethereum", "goliath"]) chains[name].rpc = [rig.nodes[name].url];
    const database = join(rig.directory, `guard-${count}.sqlite`);
    const own = { database, guardianKey: rig.keys.guardian, webhook: webhook.url, api: { port: 0 } };
    return { deployment, chains, pollIntervalMs, logLevel, ...own, ...overrides };
  }

  async function start(overrides = {}) {
    await guard?.stop();
    guard = await startGuard(optionsOf(overrides));
  }

  const pauses = () =>
    Promise.all([rig.lock, rig.mint].flatMap((bridge) => [bridge.isOutboundPaused(), bridge.isInboundPaused()]));
  const isAllPaused = async () => (await pauses()).every(Boolean);
  const problems = async () => (await (await fetch(`${guard.url}/health`)).json()).problems;
  const hears = (kind, pattern = /./) =>
    rig.mineUntil(`${kind} ${pattern}`, () => events.find(({ event, text }) => event === kind && pattern.test(text)));

  /** The guard compares blocks from different seconds, so this gives it some, and lets it read each. */
  async function watchRounds(rounds, during = () => undefined) {
    for (let round = 0; round < rounds; round++) {
      await during(round);
      await rig.advanceTime(2);
      const asked = rig.nodes.ethereum.count("eth_getBlockByNumber");
      await until("some polls", () => rig.nodes.ethereum.count("eth_getBlockByNumber") > asked + 6);
    }
  }

  async function forgeRelease(amount, ahead = 0n) {
    const nonce = (await rig.nextNonce(rig.mint, ChainKind.Eth, rig.bridgedUsdc)) + ahead;
    await rig.forgePayout("ethereum", { nonce, token: rig.usdc.target, amount, recipient: thief });
    return nonce;
  }

  it("keeps a thief with the quorum's keys to the rate limit: 10,000 of 100,000 USDC", async () => {
    await rig.owner.lock.setRateLimit(ChainKind.Goliath, rig.usdc, usdc("10000"), DAY);
    await start();
    await rig.caughtUp(guard);
    await forgeRelease(usdc("10000"));
    const held = await forgeRelease(usdc("90000"), 1n);

    await rig.mineUntil("the pause", isAllPaused);
    await rig.advanceTime(30 * DAY);
    await expect(rig.lock.retryHold(ChainKind.Goliath, held)).to.be.revertedWithCustomError(rig.lock, "InboundPaused");
    expect(await rig.usdc.balanceOf(thief)).to.equal(usdc("10000"));
    await hears("alarm", /nonce \d+ was paid on ethereum in 0x\w+, but goliath has no such transfer/);
    for (const chain of ["ethereum", "goliath"]) await hears("paused", new RegExp(chain));
  });

  it("pauses within two polls of the origin's first block after the payout, and not before that block", async () => {
    await start({ pollIntervalMs: 300 });
    await rig.caughtUp(guard);
    await forgeRelease(1n);
    await rig.caughtUp(guard);
    let [polls, pollsBeforePause] = [0, undefined];
    rig.nodes.goliath.fault = on("eth_getBlockByNumber", ({ params }, forward) => {
      if (params[0] === "latest") polls++;
      return forward();
    });
    watchSends(rig.nodes.ethereum, (_transaction, forward) => ((pollsBeforePause ??= polls), forward()));
    await until("a few polls", () => polls >= 3);
    expect(pollsBeforePause).to.equal(undefined);

    await rig.goliath.rpc("evm_increaseTime", 3_600);
    await rig.goliath.mine();
    polls = 0;
    await until("the pause", isAllPaused);
    expect(pollsBeforePause).to.be.at.most(2);
  });

  const THEFTS = {
    "a real transfer is paid to another account": async () => {
      const nonce = await rig.nextNonce(rig.lock, ChainKind.Goliath, rig.usdc);
      await rig.lock.deposit(rig.usdc, 5n, newAddress());
      await rig.forgePayout("goliath", { nonce, token: rig.bridgedUsdc.target, amount: 5n, recipient: thief });
      return /was paid on goliath .* a different transfer/;
    },
    "a forgery is only held": async () => {
      await rig.owner.lock.setRateLimit(ChainKind.Goliath, rig.usdc, 0n, 1);
      await forgeRelease(5n);
      return /was held on ethereum/;
    },
    "a transfer that never was is returned": async () => {
      const nonce = await rig.nextNonce(rig.lock, ChainKind.Goliath, rig.usdc);
      const [token, originChain] = [rig.bridgedUsdc.target, ChainKind.Eth];
      const request = { originChain, nonce, token, amount: 5n, sender: thief, sentAt: 0 };
      await rig.mint.returnTransfer(await rig.forge("goliath", "TransferReturn", request), request);
      return /was returned on goliath/;
    },
    "BridgeLock holds less than it has locked": async () => {
      await rig.ethereum.rpc("hardhat_setBalance", rig.lock.target, toQuantity(parseEther("9")));
      return /shortfall: BridgeLock holds 9000000000000000000/;
    },
    "something mints past the ledger": async () => {
      await rig.goliath.rpc("hardhat_impersonateAccount", rig.mint.target);
      const data = rig.bridgedUsdc.interface.encodeFunctionData("mint", [thief, 1n]);
      await rig.goliath.rpc("eth_sendTransaction", { from: rig.mint.target, to: rig.bridgedUsdc.target, data });
      return /shortfall: 100000000001 of token/;
    },
  };
  for (const [what, commit] of Object.entries(THEFTS)) {
    it(`pauses every bridge when ${what}`, async () => {
      await start();
      await hears("alarm", await commit());
      await rig.mineUntil("the pause", isAllPaused);
    });
  }

  it("pauses after a deep reorg, and then keeps watch without fighting the owner", async () => {
    const reorg = await forkPoint(rig.ethereum);
    await start();
    await rig.ethereum.mine(6);
    await rig.caughtUp(guard);
    await reorg();
    await hears("alarm", /deep reorg: a reorg on ethereum replaced block/);
    await rig.mineUntil("the pause", isAllPaused);
    await rig.mineUntil("health to be green", async () => (await problems()).length === 0);

    for (const bridge of Object.values(rig.owner)) await bridge.unpause(true, true);
    await watchRounds(5);
    expect(await pauses()).not.to.include(true);
    await forgeRelease(1n);
    await rig.mineUntil("the next pause", isAllPaused);
  });

  it("pauses again while the cause stands, and no more once it is settled", async () => {
    await rig.owner.lock.setRateLimit(ChainKind.Goliath, rig.usdc, 0n, 1);
    await start();
    const nonce = await forgeRelease(5n);
    await hears("paused", /ethereum/);
    await rig.owner.lock.unpause(true, true);
    await rig.mineUntil("the second pause", isAllPaused);

    await rig.owner.lock.voidHold(ChainKind.Goliath, nonce);
    await hears("cleared");
    for (const bridge of Object.values(rig.owner)) await bridge.unpause(true, true);
    await watchRounds(5);
    expect([await pauses(), await problems()]).to.eql([[false, false, false, false], []]);
  });

  it("does not act on what it knew before a restart", async () => {
    await rig.owner.lock.setRateLimit(ChainKind.Goliath, rig.usdc, 0n, 1);
    await start({ alertOnly: true });
    const nonce = await forgeRelease(5n);
    await hears("alarm", /was held/);
    await guard.stop();
    await rig.voidHold(rig.owner.lock, ChainKind.Goliath, nonce);
    await start();
    await watchRounds(5);
    expect(await pauses()).not.to.include(true);
  });

  it("only alerts in that mode, with no key", async () => {
    await start({ alertOnly: true, guardianKey: undefined });
    await forgeRelease(1n);
    await hears("alarm", /goliath has no such transfer/);
    await watchRounds(3);
    expect(await pauses()).not.to.include(true);
    expect((await problems()).join()).to.match(/goliath has no such transfer/);
  });

  it("only alerts in that mode, though it is given a key", async () => {
    await start({ alertOnly: true });
    await forgeRelease(1n);
    await hears("alarm");
    await watchRounds(3);
    expect(await pauses()).not.to.include(true);
  });

  describe("beside an honest relayer", () => {
    /** A node that is stuck at its present block. */
    async function frozen(side) {
      const head = toQuantity(await side.head());
      return ({ method, params }, forward) =>
        forward({ method, params: params.map((param) => (param === "latest" ? head : param)) });
    }

    const FAULTS = {
      "its Ethereum node is stuck": async () => (rig.nodes.ethereum.fault = await frozen(rig.ethereum)),
      "its Goliath node is stuck": async () => (rig.nodes.goliath.fault = await frozen(rig.goliath)),
      "its Ethereum node gives no logs": () => (rig.nodes.ethereum.fault = withLogs(() => [])),
      "its Goliath node gives no logs": () => (rig.nodes.goliath.fault = withLogs(() => [])),
    };
    for (const [what, breakNode] of Object.entries(FAULTS)) {
      it(`never pauses when ${what}`, async () => {
        const direct = (name) => ({ rpc: [rig.deployment[name].rpc] });
        await rig.start({ chains: { ethereum: direct("ethereum"), goliath: direct("goliath") } });
        await start();
        await rig.advanceTime(DAY);
        await rig.caughtUp(guard);
        await breakNode();

        await rig.reaches(await rig.lock.deposit(rig.usdc, usdc("5000"), rig.user.address), "COMPLETED");
        await watchRounds(4);
        await rig.reaches(await rig.mint.burn(rig.bridgedUsdc, usdc("9000"), thief, 1), "COMPLETED");
        await watchRounds(4);
        for (const node of Object.values(rig.nodes)) node.fault = undefined;
        await rig.caughtUp(guard);
        await watchRounds(4);
        expect([await pauses(), events]).to.eql([[false, false, false, false], []]);
      });
    }
  });

  it("pauses one bridge while the other's node refuses, says so, and then pauses that too", async () => {
    await start();
    rig.nodes.ethereum.fault = on("eth_sendRawTransaction", () => refusal("insufficient funds for gas"));
    await forgeRelease(1n);
    await hears("paused", /goliath/);
    await hears("pause-failed", /on ethereum: .*insufficient funds/);
    rig.nodes.ethereum.fault = undefined;
    await hears("paused", /ethereum/);
    expect(events.filter(({ event }) => event === "pause-failed")).to.have.length(1);
  });

  it("offers more for a pause that is not mined", async () => {
    await start();
    const sent = watchSends(rig.nodes.ethereum, ({ hash }, forward) =>
      sent.length < 3 ? { result: hash } : forward(),
    );
    await forgeRelease(1n);
    await rig.mineUntil("the pause", isAllPaused);
    expect(new Set(sent.map(({ nonce }) => nonce)).size).to.equal(1);
    expect(sent[2].maxFeePerGas > sent[1].maxFeePerGas && sent[1].maxFeePerGas > sent[0].maxFeePerGas).to.equal(true);
  });

  it("pauses though the webhook is down, keeps its URL secret, and tells it later", async () => {
    webhookStatus = 500;
    await start();
    await forgeRelease(1n);
    await rig.mineUntil("the pause", isAllPaused);
    const problem = await until("health to say so", async () =>
      (await problems()).find((each) => /webhook/.test(each)),
    );
    expect(problem).to.equal("The webhook does not take the guard's events: HTTP 500");
    webhookStatus = 200;
    await hears("paused");
    expect(events[0].event).to.equal("alarm");
  });

  it("is unhealthy from the start with a key that may not pause, or has no gas", async () => {
    const { privateKey, address } = Wallet.createRandom();
    await start({ guardianKey: privateKey });
    expect((await problems()).join("\n"))
      .to.contain(`${address} may not pause the bridge on goliath`)
      .and.to.contain(`The guardian ${address} has less than 0.05 ETH on ethereum`);
  });

  it("refuses the database of a service that is running", async () => {
    await rig.start();
    await rig.caughtUp();
    await expect(start({ database: rig.options().database })).to.be.rejectedWith(/another service uses it/);
  });

  it("runs as a command, from an attester's config file and GUARDIAN_PRIVATE_KEY", async () => {
    const config = join(rig.directory, "guard.json");
    const { deployment, chains } = optionsOf();
    const asAttester = { deployment, chains, attesterKey: { env: "UNSET_KEY" }, api: { port: 0 }, pollIntervalMs: 50 };
    writeFileSync(config, JSON.stringify({ ...asAttester, webhook: { env: "HOOK" } }));
    const keyless = new CliProcess(["guard", "--config", config], { HOOK: webhook.url });
    expect([await keyless.exited, keyless.output.join()]).to.eql([
      1,
      `goliath-bridge: ${config}: guardianKey needs the environment variable GUARDIAN_PRIVATE_KEY, which is not set`,
    ]);

    const command = new CliProcess(["guard", "--config", config], {
      HOOK: webhook.url,
      GUARDIAN_PRIVATE_KEY: rig.keys.guardian,
    });
    try {
      const nonce = await rig.nextNonce(rig.lock, ChainKind.Goliath, ZeroAddress);
      await rig.forgePayout("goliath", { nonce, token: rig.bridgedEth.target, amount: 1n, recipient: thief });
      await hears("paused", /goliath/);
      await hears("paused", /ethereum/);
    } finally {
      await command.kill("SIGTERM");
    }
    expect(await command.exited).to.equal(0);
    expect(command.output.join("\n")).not.to.contain("very-secret-path");
  });
});
