import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";
import { parseEther, toBeHex, toQuantity, ZeroAddress } from "ethers";

import { CliProcess } from "../../../scripts/harness/cli-process";
import { isSameAddress } from "../../../src/amounts";
import { ChainKind } from "../../../src/sdk/chains";
import { newAddress, until } from "../rig";
import { forkPoint, on, REJECTS, usdc, useFaultRig } from "./fixture";

describe("relayer: stopping a lane", () => {
  let [rig, recipient] = [];
  useFaultRig((made) => (rig = made));
  beforeEach(() => (recipient = newAddress()));

  async function reindex() {
    const config = join(rig.directory, "reindex.json");
    writeFileSync(config, JSON.stringify({ deployment: rig.deployment, database: rig.options().database }));
    const command = new CliProcess(["reindex", "--config", config]);
    return { code: await command.exited, output: command.output.join("\n") };
  }

  /** The watch compares blocks from different seconds, so this gives it some, and lets it read each. */
  async function watchRounds(rounds, during = () => undefined) {
    for (let round = 0; round < rounds; round++) {
      await during(round);
      await rig.advanceTime(1);
      await rig.caughtUp();
    }
  }

  async function expectStoppedUntilReindex(reason, mend) {
    const withdrawal = await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), recipient, 1);
    await rig.start();
    await rig.reaches(withdrawal, "AWAITING_RELAY");
    await mend();
    const asked = rig.nodes.goliath.count("eth_getBlockByNumber");
    await rig.mineUntil("many polls", () => rig.nodes.goliath.count("eth_getBlockByNumber") > asked + 20);

    const { status, body } = await rig.api("/health");
    expect(status).to.equal(503);
    for (const lane of ["ethereum->goliath", "goliath->ethereum"]) {
      expect(body.problems.find((problem) => problem.startsWith(`${lane} is stopped`))).to.match(reason);
    }
    expect(await rig.metric("lane_halted")).to.equal(2);
    expect(await rig.usdc.balanceOf(recipient)).to.equal(0n);

    await rig.stop();
    expect(await reindex()).to.include({ code: 0 });
    await rig.start();
    await rig.reaches(withdrawal, "COMPLETED");
    expect(await rig.usdc.balanceOf(recipient)).to.equal(usdc("3990"));
    await rig.healthy();
  }

  it("stops both lanes after a reorg deeper than the confirmations, across a restart, until a reindex", async () => {
    const reorg = await forkPoint(rig.ethereum);
    await rig.start();
    await rig.idle();
    await reorg();

    await rig.complains(/is stopped/);
    await expectStoppedUntilReindex(
      /a reorg on ethereum replaced block \d+, which had 3 confirmations/,
      () => undefined,
    );
  });

  it("stops when a deep reorg has left the chain shorter than it was", async () => {
    const snapshot = await rig.ethereum.rpc("evm_snapshot");
    await rig.start();
    await rig.idle();
    await rig.ethereum.rpc("evm_revert", snapshot);
    await rig.ethereum.rpc("evm_increaseTime", 100);
    await rig.ethereum.mine(5);

    await until("the halt", async () => (await rig.metric("lane_halted")) === 2);
  });

  it("stops both lanes when more is outstanding than locked, across a restart, until a reindex", async () => {
    const nonce = (await rig.nextNonce(rig.lock, ChainKind.Goliath, rig.usdc)) + 9n;
    await rig.owner.mint.setRateLimit(ChainKind.Eth, rig.bridgedUsdc, 0n, 1);
    await rig.start();
    await rig.forgePayout("goliath", { nonce, token: rig.bridgedUsdc.target, amount: 1n, recipient: newAddress() });

    await rig.complains(/is stopped/);
    await expectStoppedUntilReindex(
      /100000000001 of token 0x\w+ is outstanding on goliath, but only 100000000000/,
      () => rig.voidHold(rig.owner.mint, ChainKind.Eth, nonce),
    );
  });

  it("stops when a bridged token's supply is more than its bridge has minted", async () => {
    const supply = await rig.bridgedUsdc.totalSupply();
    await rig.goliath.rpc("hardhat_setStorageAt", rig.bridgedUsdc.target, "0x2", toBeHex(supply + 1n, 32));
    expect(await rig.bridgedUsdc.totalSupply()).to.equal(supply + 1n);
    const { to, data } = await rig.bridgedUsdc.totalSupply.populateTransaction();
    let checksBegun = 0;
    rig.nodes.goliath.fault = on("eth_call", ({ params: [call] }, forward) => {
      if (call.data === data && isSameAddress(call.to, to)) checksBegun++;
      return forward();
    });
    // The explorer would read the supply too.
    await rig.start({ api: { ...rig.options().api, explorer: false } });
    await rig.mineUntil("a whole check", () => checksBegun > 1);

    expect(await rig.metric("lane_halted")).to.equal(2);
    await rig.complains(/100000000001 of token 0x\w+ is outstanding on goliath, but only 100000000000 is locked/);
  });

  it("stops after a forged release, though another token answers no question", async () => {
    const nonce = (await rig.nextNonce(rig.mint, ChainKind.Eth, rig.bridgedUsdc)) + 9n;
    await rig.ethereum.rpc("hardhat_setCode", rig.xcn.target, REJECTS);
    await rig.start();
    await rig.forgePayout("ethereum", { nonce, token: rig.usdc.target, amount: 1n, recipient });

    await rig.complains(/is outstanding on goliath, but only 99999999999 is locked/);
  });

  it("stops when BridgeLock holds less than it has locked, unless that token's deposits are closed", async () => {
    await rig.ethereum.rpc("hardhat_setBalance", rig.lock.target, toQuantity(parseEther("9")));
    await rig.owner.lock.setRouteOpen(ChainKind.Goliath, ZeroAddress, false, true);
    await rig.start();
    await watchRounds(8);
    expect(await rig.metric("lane_halted")).to.equal(0);

    await rig.owner.lock.setRouteOpen(ChainKind.Goliath, ZeroAddress, true, true);
    await rig.complains(/BridgeLock holds 9000000000000000000 of token 0x0+, but has 10000000000000000000 locked/);
  });

  it("refuses to reindex under a running relayer", async () => {
    await rig.start();
    await rig.caughtUp();
    const { code, output } = await reindex();
    expect(code).to.equal(1);
    expect(output).to.match(/is running/);
  });

  it("raises no alarm under traffic both ways", async () => {
    let last;
    await rig.start();
    await watchRounds(16, async (round) => {
      if (round % 4 === 0) await rig.lock.deposit(rig.usdc, usdc("500"), rig.user.address);
      last = await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), recipient, 1);
    });
    await rig.reaches(last, "COMPLETED");
    await watchRounds(4);

    expect(await rig.usdc.balanceOf(recipient)).to.equal(16n * usdc("3990"));
    expect(await rig.metric("lane_halted")).to.equal(0);
  });

  it("raises no alarm when a reorg takes a deposit away between reading the ledger and the balance", async () => {
    const reorg = await forkPoint(rig.ethereum);
    await rig.ethereum.rpc("evm_increaseTime", 60);
    await rig.lock.depositNative(recipient, { value: parseEther("1") });
    const depositBlock = toQuantity(await rig.ethereum.head());
    let isReorged = false;
    rig.nodes.ethereum.fault = on("eth_getBalance", async ({ params: [, block] }, forward) => {
      if (block === depositBlock && !isReorged) isReorged = await reorg().then(() => true);
      return forward();
    });
    // Goliath is read first, and then Ethereum anew, still with the deposit in its latest block.
    const { fault } = rig.nodes.ethereum;
    rig.nodes.ethereum.fault = () => "hang up";
    await rig.start();
    await until("Goliath to be read", async () => (await rig.health()).chains.goliath.lastProcessedBlockHash);
    await rig.keepsFailing("index ethereum");
    rig.nodes.ethereum.fault = fault;
    await until("the balance to be read", () => isReorged);

    await watchRounds(4);
    expect(await rig.metric("lane_halted")).to.equal(0);
  });
});
