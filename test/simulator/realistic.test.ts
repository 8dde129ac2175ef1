import { execFile } from "node:child_process";
import { promisify } from "node:util";

import { expect } from "chai";
import { getCreateAddress, keccak256, parseEther, toBeHex, toQuantity, toUtf8String } from "ethers";

import { createLocalChain } from "../../src/simulator/local-chain";
import {
  expectRpcError,
  NEW_ACCOUNT,
  owner,
  plantRulesProbe,
  post,
  request,
  startGoliath,
  until,
  wallet,
} from "./support";

/** Longer than any test, so that the test decides when a block comes or the mirror moves. */
const NEVER_MS = 3_600_000;
const REQUEST_ID = /^\[Request ID: [0-9a-f-]{36}\] /;

describe("The realistic network", () => {
  let goliath, rpc, probe, server;

  beforeEach(async () => {
    ({ rpc } = goliath = await startGoliath());
    probe = await plantRulesProbe(rpc);
    server = await goliath.chain.listen(0);
  });
  afterEach(() => Promise.all([server.close(), rpc("goliath_setRealistic", false)]));

  const become = (figures) => rpc("goliath_setRealistic", { blockMs: NEVER_MS, mirrorLagMs: 0, ...figures });
  const ask = (...args) => post(server.url, request(...args));
  const receiptOf = (hash) => rpc("eth_getTransactionReceipt", hash);
  const nonceAt = (block) => rpc("eth_getTransactionCount", wallet.address, block);
  async function mined(fields) {
    const hash = await goliath.sendSigned({ gasLimit: 2_000_000, ...fields });
    await rpc("evm_mine");
    return receiptOf(hash);
  }

  it("answers a send before consensus, and knows nothing of it until its block", async () => {
    await become();
    const raw = await goliath.sign();
    const hash = await rpc("eth_sendRawTransaction", raw);
    expect(hash).to.equal(keccak256(raw));
    expect([await receiptOf(hash), await rpc("eth_getTransactionByHash", hash)]).to.deep.equal([null, null]);
    expect([await nonceAt("latest"), await nonceAt("pending")]).to.deep.equal(["0x0", "0x1"]);
    await rpc("evm_mine");
    expect((await receiptOf(hash)).status).to.equal("0x1");
  });

  it("has the nonce ahead of everything that the mirror answers", async () => {
    await become({ mirrorLagMs: NEVER_MS });
    const { address, abi } = goliath.probe;
    const [logFilter, blockFilter] = [
      await rpc("eth_newFilter", { fromBlock: "0x0" }),
      await rpc("eth_newBlockFilter"),
    ];
    const otherLogFilter = await rpc("eth_newFilter", { fromBlock: "0x0" });
    await rpc("eth_getFilterChanges", blockFilter);
    const raw = await goliath.sign({ value: parseEther("1") });
    const hash = await rpc("eth_sendRawTransaction", raw);
    await rpc("evm_mine");

    const paid = { to: address, data: abi.encodeFunctionData("paidTinyxcn", [wallet.address]) };
    const seen = async () => ({
      head: Number(await rpc("eth_blockNumber")),
      latest: Number((await rpc("eth_getBlockByNumber", "finalized", false)).number),
      block: (await rpc("eth_getBlockByNumber", "0x1", false)) !== null,
      blockReceipts: (await rpc("eth_getBlockReceipts", "0x1")) !== null,
      receipt: (await receiptOf(hash)) !== null,
      transaction: (await rpc("eth_getTransactionByHash", hash)) !== null,
      balance: (await goliath.balanceOf(address)) > 0n,
      storage: BigInt(await rpc("eth_getStorageAt", address, "0x1", "latest")) > 0n,
      call: BigInt(await rpc("eth_call", paid, "latest")) > 0n,
      logs: (await rpc("eth_getLogs", { fromBlock: "0x0", toBlock: "0x1" })).length,
      filterLogs: (await rpc("eth_getFilterLogs", otherLogFilter)).length,
      logChanges: (await rpc("eth_getFilterChanges", logFilter)).length,
      blockChanges: (await rpc("eth_getFilterChanges", blockFilter)).length,
    });
    for (const [name, value] of Object.entries(await seen())) expect(Number(value), name).to.equal(0);
    expect([await nonceAt("latest"), await nonceAt("0x0")]).to.deep.equal(["0x1", "0x1"]);
    await expectRpcError(rpc("eth_sendRawTransaction", raw), -32000, "nonce too low");
    await expectRpcError(rpc("eth_call", paid, "0x1"), -32000, "Unknown block number");
    await expectRpcError(rpc("eth_getBalance", address, "0x1"), -32001, "not found");

    await become();
    for (const [name, value] of Object.entries(await seen())) expect(Number(value), name).to.equal(1);
  });

  it("judges a sender and a recipient by what the mirror knows", async () => {
    await rpc("hardhat_setBalance", wallet.address, "0x0");
    await become({ mirrorLagMs: NEVER_MS });
    await goliath.sendUnsigned({ to: wallet.address, value: toQuantity(parseEther("5")) });
    await rpc("evm_mine");
    await expectRpcError(goliath.sendSigned(), -32001, "not found");
  });

  it("makes blocks by the clock, which the mirror and subscriptions follow", async () => {
    await become({ blockMs: 10, mirrorLagMs: 100 });
    await rpc("eth_subscribe", "logs", {});
    const announced = new Promise((resolve) => goliath.chain.provider.once("notification", resolve));
    const hash = await goliath.sendSigned();
    expect((await announced).result.transactionHash).to.equal(hash);
    expect((await receiptOf(hash)).status).to.equal("0x1");
    await until(async () => Number(await rpc("eth_blockNumber")) > 5);
  });

  it("can answer a send only once the mirror has it", async () => {
    await become({ blockMs: 10, mirrorLagMs: 50, answersAfterMirror: true });
    expect((await receiptOf(await goliath.sendSigned())).status).to.equal("0x1");
  });

  it("mines what is pending when it is switched off, and then each send at once", async () => {
    await become({ mirrorLagMs: NEVER_MS, answersAfterMirror: true });
    const waiting = goliath.sendSigned();
    await until(async () => (await nonceAt("pending")) === "0x1");
    await rpc("goliath_setRealistic", false);
    expect((await receiptOf(await waiting)).blockNumber).to.equal("0x1");
    expect((await receiptOf(await goliath.sendSigned())).blockNumber).to.equal("0x2");
  });

  it("shows an edit, a revert and a reset at once", async () => {
    await become({ mirrorLagMs: NEVER_MS });
    const snapshot = await rpc("evm_snapshot");
    await rpc("evm_mine");
    await rpc("hardhat_setBalance", NEW_ACCOUNT, toQuantity(parseEther("1")));
    expect([await rpc("eth_blockNumber"), await goliath.balanceOf(NEW_ACCOUNT)]).to.deep.equal([
      "0x1",
      parseEther("1"),
    ]);
    await rpc("evm_revert", snapshot);
    expect(await rpc("eth_blockNumber")).to.equal("0x0");
    await rpc("hardhat_reset");
    expect(await rpc("hardhat_getAutomine")).to.equal(false);
  });

  it("names a deployment's contract only if its init code starts as the relay expects", async () => {
    await become();
    // Emits a log, and deploys nothing.
    const initCode = (start, bytes) => `0x${start}5f5fa000`.padEnd(2 + 2 * bytes, "0");
    let nonce = 0;
    for (const [data, isNamed] of [
      ...["80", "60", "a0", "c0"].map((pointer) => [initCode(`60${pointer}604052`, 101), true]),
      [initCode("6080604052", 100), false],
      [initCode("60e0604052", 101), false],
      [initCode("608080604052", 101), false],
    ]) {
      const address = getCreateAddress({ from: wallet.address, nonce: nonce++ }).toLowerCase();
      const receipt = await mined({ to: null, data });
      expect(receipt).to.deep.include({
        contractAddress: isNamed ? address : null,
        to: isNamed ? null : address,
        logs: [],
      });
      expect(await rpc("eth_getBlockReceipts", receipt.blockNumber)).to.deep.equal([receipt]);
      expect(await rpc("eth_getLogs", { blockHash: receipt.blockHash })).to.have.length(1);
    }
  });

  for (const evmRules of [true, false]) {
    it(`leaves the logs out of the receipt of a call that creates a contract, with the rules ${evmRules ? "on" : "off"}`, async () => {
      ({ rpc } = goliath = await startGoliath({ evmRules }));
      await plantRulesProbe(rpc);
      await become();
      expect((await mined(probe.call("create", 0))).logs).to.have.length(1);
      const { logs, blockHash } = await mined(probe.call("create", 1));
      expect(logs).to.deep.equal([]);
      expect(await rpc("eth_getLogs", { blockHash })).to.have.length(1);
    });
  }

  it("gives an estimate that misses what a contract's payment to a new address costs", async () => {
    await become();
    const payment = probe.call("pay", NEW_ACCOUNT);
    const gasLimit = Number(await rpc("eth_estimateGas", { from: wallet.address, ...payment }));
    expect(gasLimit).to.be.within(40_000, 70_000);
    expect((await mined({ ...payment, gasLimit })).status).to.equal("0x0");
    expect((await mined({ ...payment, gasLimit: gasLimit + 820_000 })).status).to.equal("0x1");
  });

  it("names a halt in a simulation and in a receipt, in the relay's words alone", async () => {
    await become();
    const payment = probe.call("pay", toBeHex(2, 20));
    const { message } = (await ask("eth_estimateGas", payment)).body.error;
    expect(message.replace(REQUEST_ID, "")).to.equal(
      "Error occurred during transaction simulation: INVALID_CONTRACT_ID",
    );
    expect(toUtf8String((await mined(payment)).revertReason)).to.equal("INVALID_CONTRACT_ID");
  });

  it("begins each error with a request id of its own", async () => {
    await become();
    const answers = [
      await ask("eth_sendRawTransaction", await goliath.sign({ nonce: 9 })),
      await ask("eth_sendRawTransaction", await goliath.sign({ value: parseEther("100") })),
      await ask("eth_call", probe.call("pay", toBeHex(0xdead, 20)), "latest"),
      await ask("personal_sign", "0x01", owner.address),
      await ask("debug_traceCall", {}),
      await post(server.url, "{"),
    ];
    const messages = answers.map(({ body }) => body.error.message);
    expect(new Set(messages.map((message) => REQUEST_ID.exec(message)[0])).size).to.equal(messages.length);
    expect(messages.map((message) => message.replace(REQUEST_ID, ""))).to.deep.equal([
      "nonce too high",
      "Insufficient funds for transfer",
      "execution reverted: Not paid",
      "Unsupported JSON-RPC method",
      "Unsupported JSON-RPC method",
      "Parse error",
    ]);
  });

  it("limits each method over HTTP, in batches too, but no development method", async () => {
    await become({ rateLimits: { calls: 2, sends: 1, others: 3 } });
    const statusesOf = async (count, ...args) => {
      const statuses = [];
      while (statuses.length < count) statuses.push((await ask(...args)).status);
      return statuses;
    };
    expect(await statusesOf(3, "eth_call", { to: owner.address }, "latest")).to.deep.equal([200, 200, 429]);
    expect(await statusesOf(2, "eth_sendRawTransaction", await goliath.sign())).to.deep.equal([200, 429]);
    expect(await statusesOf(4, "evm_mine")).to.deep.equal([200, 200, 200, 200]);
    const batch = await post(server.url, Array(4).fill(request("eth_chainId")));
    expect([batch.status, ...batch.body.map(({ error }) => error?.code)]).to.deep.equal([
      200,
      undefined,
      undefined,
      undefined,
      -32605,
    ]);

    const { headers, status } = await fetch(server.url, {
      method: "POST",
      body: JSON.stringify(request("eth_chainId")),
    });
    expect([status, headers.get("retry-after")]).to.deep.equal([429, null]);
    expect(await rpc("eth_chainId")).to.equal("0x147");
  });

  it("lets a client in again when its window ends", async () => {
    await become({ rateLimits: { others: 1, windowMs: 100 } });
    await until(async () => (await ask("eth_chainId")).status === 429);
    await until(async () => (await ask("eth_chainId")).status === 200);
  });

  it("allows 100 calls by default", async () => {
    await rpc("goliath_setRealistic", true);
    const { body } = await post(server.url, Array(100).fill(request("eth_call", { to: owner.address }, "latest")));
    expect(body.filter(({ error }) => error)).to.deep.equal([]);
    expect((await ask("eth_call", { to: owner.address }, "latest")).body.error.message).to.match(
      /IP Rate limit exceeded on eth_call$/,
    );
  });

  it("says what is wrong with its figures", async () => {
    for (const [realistic, words] of [
      ["yes", 'realistic must be true, false or an object, but is "yes"'],
      [{ lag: 1 }, 'realistic has no option "lag". Its options are blockMs, mirrorLagMs'],
      [{ blockMs: "2000" }, "realistic.blockMs must be a whole number from 1"],
      [{ mirrorLagMs: 2 ** 31 }, "realistic.mirrorLagMs must be a whole number from 0 to 2147483647"],
      [{ rateLimits: { calls: -1 } }, "realistic.rateLimits.calls must be"],
      [{ answersAfterMirror: 1 }, "realistic.answersAfterMirror must be true or false"],
    ]) {
      await expectRpcError(rpc("goliath_setRealistic", realistic), -32602, words);
      await expect(createLocalChain({ chainId: 327, goliath: true, realistic })).to.be.rejectedWith(words);
    }
    await expect(createLocalChain({ chainId: 1, goliath: false, realistic: true })).to.be.rejectedWith(
      "for Goliath only",
    );
  });

  it("starts as an option of a chain that has no Hardhat project, and lets its process end", async () => {
    const program = `
      const { createLocalChain } = require(${JSON.stringify(require.resolve("../../src/simulator"))});
      createLocalChain({ chainId: 327, goliath: true, realistic: { blockMs: 20 } })
        .then(({ provider }) => provider.request({ method: "hardhat_getAutomine" }))
        .then(console.log);`;
    const args = ["-r", "ts-node/register/transpile-only", "-e", program];
    expect((await promisify(execFile)(process.execPath, args, { env: {} })).stdout).to.equal("false\n");
  });
});
