import { expect } from "chai";
import { parseEther, toQuantity, ZeroHash } from "ethers";

import { NEW_ACCOUNT, owner, post, request, startGoliath, wallet } from "./support";

const PREFIX = "Error occurred during transaction simulation: ";
const TARGET = `0x${"cc".repeat(20)}`;
const RETURN_CALLER = "0x335f5260205ff3";
const RETURN_CALLVALUE = "0x345f5260205ff3";
const ONE_XCN = toQuantity(parseEther("1"));

describe("The relay's checks over HTTP", () => {
  let goliath, server, snapshot;

  before(async () => {
    goliath = await startGoliath();
    server = await goliath.chain.listen(0);
  });
  after(() => server.close());
  beforeEach(async () => (snapshot = await goliath.rpc("evm_snapshot")));
  afterEach(() => goliath.rpc("evm_revert", snapshot));

  async function resultOf(...args) {
    const { body } = await post(server.url, request(...args));
    expect(body.error, args[0]).to.equal(undefined);
    return body.result;
  }
  async function errorOf(...args) {
    const { status, body } = await post(server.url, request(...args));
    return { status, ...body.error };
  }
  const simulations = (call) => [
    ["eth_call", call, "latest"],
    ["eth_estimateGas", call],
  ];

  for (const [what, ...args] of [
    ["a call with no block", "eth_call", { to: TARGET }],
    ["a balance with no block", "eth_getBalance", TARGET],
    ["code with no block", "eth_getCode", TARGET],
    ["a nonce with no block", "eth_getTransactionCount", TARGET],
    ["storage with no block", "eth_getStorageAt", TARGET, "0x0"],
    ["a block with no second parameter", "eth_getBlockByNumber", "latest"],
    ["a null block", "eth_estimateGas", { to: TARGET }, null],
    ["a null sender", "eth_call", { to: TARGET, from: null }, "latest"],
    ["a null value", "eth_estimateGas", { to: TARGET, value: null }],
    ["a value that is a number", "eth_call", { to: TARGET, value: 1 }, "latest"],
    ["half a byte of data", "eth_call", { to: TARGET, data: "0x1" }, "latest"],
    ["a null address in a filter", "eth_getLogs", { address: null }],
    ["null topics", "eth_getLogs", { topics: null }],
    ["a short topic", "eth_getLogs", { topics: ["0x01"] }],
    ["an unknown field in a filter", "eth_getLogs", { limit: 1 }],
    ["a block hash beside a range", "eth_getLogs", { blockHash: ZeroHash, fromBlock: "0x0" }],
    ["101 alternatives for a topic", "eth_getLogs", { topics: [Array(101).fill(ZeroHash)] }],
    ["a leading zero in a block number", "eth_getBlockByNumber", "0x00", false],
    ["a leading zero in a filter", "eth_getLogs", { fromBlock: "0x00" }],
    ["a short hash", "eth_getTransactionReceipt", "0x01"],
    ["state overrides", "eth_call", { to: TARGET }, "latest", { [TARGET]: { code: "0x00" } }],
  ]) {
    it(`refuse ${what}`, async () => expect(await errorOf(...args)).to.include({ status: 400, code: -32602 }));
  }

  it("take extra parameters, a fee history with two, null calldata and 100 alternatives for a topic", async () => {
    expect(await resultOf("eth_blockNumber", "extra")).to.equal("0x0");
    expect(await resultOf("eth_getBalance", TARGET, "latest", null)).to.equal("0x0");
    expect((await resultOf("eth_feeHistory", "0x1", "latest")).oldestBlock).to.equal("0x0");
    expect(await resultOf("eth_call", { to: TARGET, data: null, extra: 1 }, { blockNumber: "0x0" })).to.equal("0x");
    expect(await resultOf("eth_getLogs", { topics: [null, Array(100).fill(ZeroHash)] })).to.deep.equal([]);
  });

  it("take a block hash in a block number's place", async () => {
    const { hash } = await resultOf("eth_getBlockByNumber", "latest", false);
    expect(BigInt(await resultOf("eth_getBalance", wallet.address, hash))).to.equal(parseEther("100"));
  });

  it("drop state overrides without a word, under the setting for that", async () => {
    await goliath.rpc("goliath_setDropsStateOverrides", true);
    const answer = await resultOf("eth_call", { to: TARGET }, "latest", { [TARGET]: { code: RETURN_CALLER } });
    await goliath.rpc("goliath_setDropsStateOverrides", false);
    expect(answer).to.equal("0x");
  });

  it("refuse a request with no id", async () => {
    const { status, body } = await post(server.url, { jsonrpc: "2.0", method: "eth_chainId" });
    expect([status, body.error.code]).to.deep.equal([400, -32600]);
  });

  it("refuse a filter method in a batch, and answer the rest", async () => {
    const methods = ["eth_newBlockFilter", "eth_getFilterChanges", "eth_uninstallFilter", "eth_chainId"];
    const { status, body } = await post(
      server.url,
      methods.map((method) => request(method)),
    );
    expect([status, ...body.map(({ error, result }) => error?.code ?? result)]).to.deep.equal([
      200,
      -32007,
      -32007,
      -32007,
      "0x147",
    ]);
  });

  it("lack some methods, and answer others with nothing", async () => {
    for (const method of ["eth_pendingTransactions", "net_peerCount"])
      expect((await errorOf(method)).code).to.equal(-32601);
    for (const [nothing, ...args] of [
      [null, "eth_getUncleByBlockNumberAndIndex", "latest", "0x0"],
      [null, "eth_getUncleByBlockHashAndIndex", ZeroHash, "0x0"],
      ["0x0", "eth_getUncleCountByBlockNumber", "latest"],
      ["0x0", "eth_getUncleCountByBlockHash", ZeroHash],
      ["0x0", "eth_hashrate"],
      [false, "eth_submitWork"],
      [null, "eth_getUserOperationReceipt", ZeroHash],
    ]) {
      expect(await resultOf(...args)).to.equal(nothing);
    }
  });

  it("refuse a simulated creation with value and a sender, and give no other any value", async () => {
    for (const args of simulations({ from: owner.address, data: RETURN_CALLVALUE, value: ONE_XCN })) {
      expect(await errorOf(...args)).to.deep.equal({
        status: 400,
        code: -32000,
        message: `${PREFIX}to field must not be empty`,
      });
    }
    expect(await resultOf("eth_call", { data: RETURN_CALLVALUE, value: ONE_XCN }, "latest")).to.equal(ZeroHash);
  });

  it("replace a sender that has no account, so that it seems able to pay", async () => {
    await goliath.rpc("hardhat_setCode", TARGET, RETURN_CALLER);
    const callerFor = async (from) =>
      BigInt(await resultOf("eth_call", { from, to: TARGET, value: ONE_XCN }, "latest"));
    expect(await callerFor(wallet.address)).to.equal(BigInt(wallet.address));
    expect(await callerFor(NEW_ACCOUNT)).to.equal(1011n);
    const estimate = await resultOf("eth_estimateGas", { from: NEW_ACCOUNT, to: TARGET, value: ONE_XCN });
    expect(Number(estimate)).to.be.within(21_015, 22_100);
  });

  it("give only a revert code 3, and any other failure its status name", async () => {
    const call = { from: wallet.address, to: TARGET, gas: toQuantity(50_000) };
    for (const [code, fields, status] of [
      ["0xfe", {}, "CONTRACT_EXECUTION_EXCEPTION"],
      ["0x5b5f56", {}, "INSUFFICIENT_GAS"],
      ["0x00", { gas: "0x1" }, "INSUFFICIENT_GAS"],
      ["0x00", { value: toQuantity(parseEther("101")) }, "INSUFFICIENT_PAYER_BALANCE"],
      ["0x5f5f5f5f3460025af1", { value: ONE_XCN, gas: toQuantity(100_000) }, "INVALID_CONTRACT_ID"],
    ]) {
      await goliath.rpc("hardhat_setCode", TARGET, code);
      for (const args of simulations({ ...call, ...fields })) {
        const { message, ...rest } = await errorOf(...args);
        expect(message, args[0]).to.match(new RegExp(`^${PREFIX}${status}`));
        expect(rest).to.deep.equal({ status: 400, code: -32000 });
      }
    }
    await goliath.rpc("hardhat_setCode", TARGET, "0x5f5ffd");
    for (const args of simulations(call))
      expect(await errorOf(...args)).to.include({ status: 200, code: 3, data: "0x" });
  });

  it("report a mirror that is down under the same prefix, with no status name", async () => {
    await goliath.rpc("goliath_setMirrorDown", true);
    const errors = await Promise.all(simulations({ to: TARGET }).map((args) => errorOf(...args)));
    await goliath.rpc("goliath_setMirrorDown", false);
    for (const error of errors)
      expect(error).to.include({ code: -32000, message: `${PREFIX}Request failed with status code 503` });
  });

  it("answer a log range that passes the head with nothing, and refuse one that is reversed or has no start", async () => {
    await goliath.sendSigned();
    expect(await resultOf("eth_getLogs", { fromBlock: "0x0", toBlock: "0x1" })).to.have.length(1);
    expect(await resultOf("eth_getLogs", { fromBlock: "0x0", toBlock: "0x2" })).to.deep.equal([]);
    expect(await resultOf("eth_getLogs", { blockHash: ZeroHash })).to.deep.equal([]);
    expect((await errorOf("eth_getLogs", { fromBlock: "0x1", toBlock: "0x0" })).code).to.equal(-39013);
    expect((await errorOf("eth_getLogs", { toBlock: "0x0" })).code).to.equal(-32011);
  });

  it("give the latest nonce for a block within 5 of the head, or past it", async () => {
    for (let count = 0; count < 7; count++) await goliath.sendSigned();
    const nonces = await Promise.all(
      ["earliest", "0x1", "0x2", "0x99"].map((block) => resultOf("eth_getTransactionCount", wallet.address, block)),
    );
    expect(nonces).to.deep.equal(["0x0", "0x1", "0x7", "0x7"]);
  });

  it("add the relay's own fields to logs, receipts and blocks", async () => {
    const receipt = await resultOf("eth_getTransactionReceipt", await goliath.sendSigned());
    const block = await resultOf("eth_getBlockByNumber", "latest", false);
    const [log] = await resultOf("eth_getLogs", {});
    expect([log.blockTimestamp, receipt.logs[0].blockTimestamp]).to.deep.equal([block.timestamp, block.timestamp]);
    expect([receipt.status, receipt.root.length, Number(block.gasLimit)]).to.deep.equal(["0x1", 66, 30_000_000]);

    const data = goliath.probe.abi.encodeFunctionData("refuse");
    const { revertReason } = await resultOf("eth_getTransactionReceipt", await goliath.sendSigned({ data }));
    expect(revertReason).to.equal(goliath.probe.abi.encodeErrorResult("Refused", [0]));
  });
});
