import { once } from "node:events";

import { expect } from "chai";
import { Contract, JsonRpcProvider, keccak256, parseEther, toQuantity } from "ethers";
import { createWalletClient, defineChain, http, publicActions } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { WebSocket } from "ws";

import { createLocalChain } from "../../src/simulator/local-chain";
import { expectRpcError, NEW_ACCOUNT, owner, post, request, startGoliath, wallet } from "./support";

describe("The simulator's server", () => {
  let goliath, server;

  beforeEach(async () => {
    goliath = await startGoliath();
    server = await goliath.chain.listen(0);
  });
  afterEach(() => server.close());

  const ask = (...args) => post(server.url, request(...args));
  const errorOf = ({ status, body }) => [status, body.error?.code];

  it("sends refusals with status 400, and reverts with 200", async () => {
    const { address: to, abi } = goliath.probe;
    expect(errorOf(await ask("eth_sendRawTransaction", await goliath.sign({ value: 1n })))).to.deep.equal([
      400, -32602,
    ]);
    expect(errorOf(await ask("eth_sendRawTransaction", await goliath.sign({ nonce: 5 })))).to.deep.equal([400, -32000]);
    expect(errorOf(await ask("eth_getProof"))).to.deep.equal([400, -32601]);
    expect(errorOf(await ask("eth_nonsense"))).to.deep.equal([400, -32601]);

    const revert = await ask("eth_call", { to, data: abi.encodeFunctionData("refuse") }, "latest");
    expect(errorOf(revert)).to.deep.equal([200, 3]);
    expect(revert.body.error.data).to.equal(abi.encodeErrorResult("Refused", [0]));
  });

  it("gives a reverted unsigned send's hash and data, as Hardhat's tools expect", async () => {
    const { address: to, abi } = goliath.probe;
    const { body } = await ask("eth_sendTransaction", {
      from: owner.address,
      to,
      data: abi.encodeFunctionData("refuse"),
    });
    expect(body.error.data.data).to.equal(abi.encodeErrorResult("Refused", [0]));
    expect((await goliath.rpc("eth_getTransactionReceipt", body.error.data.txHash)).status).to.equal("0x0");
  });

  it("answers what is not a request with an error", async () => {
    expect(errorOf(await post(server.url, "{"))).to.deep.equal([400, -32700]);
    for (const body of ["null", "[]", "7", { id: 1 }, { jsonrpc: "2.0", id: 1, method: 5 }]) {
      expect(errorOf(await post(server.url, body))).to.deep.equal([400, -32600]);
    }
  });

  it("takes batches of up to 100, in order", async () => {
    const batch = (length) => Array.from({ length }, (_, id) => ({ ...request("eth_chainId"), id }));
    expect((await post(server.url, batch(100))).body.map(({ id }) => id)).to.deep.equal([...Array(100).keys()]);
    const tooMany = await post(server.url, batch(101));
    expect(tooMany.status).to.equal(200);
    expect(tooMany.body.map(({ id, error }) => [id, error.code])).to.deep.equal(
      batch(101).map(({ id }) => [id, -32203]),
    );

    const raws = await Promise.all([0, 1, 1].map((nonce) => goliath.sign({ nonce })));
    const { status, body } = await post(
      server.url,
      raws.map((raw) => request("eth_sendRawTransaction", raw)),
    );
    expect([status, body[1].result, body[2].error.code]).to.deep.equal([200, keccak256(raws[1]), -32000]);
  });

  it("limits a log query to a span of 1,000 blocks, unless it names exactly one address", async () => {
    const { address } = goliath.probe;
    await goliath.sendSigned();
    await goliath.rpc("hardhat_mine", toQuantity(1_000));
    for (const filter of [
      { fromBlock: "0x1" },
      { fromBlock: "0x0", address },
      { fromBlock: "earliest", address: [address] },
    ]) {
      expect((await ask("eth_getLogs", filter)).body.result).to.have.length(1);
    }
    for (const filter of [{}, { address: [] }, { address: [address, NEW_ACCOUNT] }]) {
      expect(errorOf(await ask("eth_getLogs", { fromBlock: "0x0", ...filter }))).to.deep.equal([400, -32000]);
    }
  });

  it("limits any log query to 7 days", async () => {
    const { timestamp } = await goliath.rpc("eth_getBlockByNumber", "0x0", false);
    const filter = { fromBlock: "0x0", address: goliath.probe.address };
    await goliath.rpc("evm_mine", Number(timestamp) + 604_800);
    expect((await ask("eth_getLogs", filter)).body.result).to.deep.equal([]);
    await goliath.rpc("evm_mine", Number(timestamp) + 604_801);
    expect(errorOf(await ask("eth_getLogs", filter))).to.deep.equal([400, -32004]);
  });

  it("spares an in-process log query those limits, except in strict mode", async () => {
    const strict = await startGoliath({ strict: true });
    for (const { rpc } of [goliath, strict]) await rpc("hardhat_mine", toQuantity(2_000));
    expect(await goliath.rpc("eth_getLogs", { fromBlock: "0x0" })).to.deep.equal([]);
    await expectRpcError(strict.rpc("eth_getLogs", { fromBlock: "0x0" }), -32000, "maximum block range: 1000");
  });

  it("keeps none of the relay's limits for a plain chain", async () => {
    const plain = await (await createLocalChain({ chainId: 1, goliath: false })).listen(0);
    try {
      await post(plain.url, request("hardhat_mine", toQuantity(2_000)));
      expect((await post(plain.url, request("eth_getLogs", { fromBlock: "0x0" }))).body.result).to.deep.equal([]);
      expect((await post(plain.url, Array(101).fill(request("eth_chainId")))).body).to.have.length(101);
      expect((await post(plain.url, request("eth_nonsense"))).status).to.equal(200);
    } finally {
      await plain.close();
    }
  });

  it("lets a page on another origin call it", async () => {
    for (const method of ["OPTIONS", "POST"]) {
      const { headers } = await fetch(server.url, { method });
      expect(headers.get("access-control-allow-origin")).to.equal("*");
    }
  });

  it("tells a WebSocket subscriber the wallet's hashes, and closes while it is connected", async () => {
    const socket = new WebSocket(server.url.replace("http", "ws"));
    await once(socket, "open");
    const kinds = new Map();
    for (const params of [["logs", {}], ["newPendingTransactions"], ["newHeads"]]) {
      socket.send(JSON.stringify(request("eth_subscribe", ...params)));
      kinds.set(JSON.parse((await once(socket, "message"))[0]).result, params[0]);
    }
    const events = {};
    const allArrived = new Promise((resolve) =>
      socket.on("message", (message) => {
        const { subscription, result } = JSON.parse(message).params;
        events[kinds.get(subscription)] = result;
        if (Object.keys(events).length === kinds.size) resolve();
      }),
    );

    const hash = await goliath.sendSigned();
    await allArrived;
    expect([events.logs.transactionHash, events.newPendingTransactions]).to.deep.equal([hash, hash]);
    expect(events.newHeads.number).to.equal("0x1");
    await Promise.all([server.close(), once(socket, "close")]);
  });

  it("serves viem, which pays a new account and decodes a revert", async () => {
    const nativeCurrency = { name: "XCN", symbol: "XCN", decimals: 18 };
    const chain = defineChain({
      id: 327,
      name: "Goliath",
      nativeCurrency,
      rpcUrls: { default: { http: [server.url] } },
    });
    const account = privateKeyToAccount(wallet.privateKey);
    const client = createWalletClient({ account, chain, transport: http() }).extend(publicActions);

    const hash = await client.sendTransaction({ to: NEW_ACCOUNT, value: parseEther("1.5") });
    expect((await client.waitForTransactionReceipt({ hash })).status).to.equal("success");
    expect(await client.getBalance({ address: NEW_ACCOUNT })).to.equal(parseEther("1.5"));

    const { address, abi } = goliath.probe;
    const call = { address, abi: JSON.parse(abi.formatJson()), functionName: "refuse", value: parseEther("1") };
    await expect(client.simulateContract(call)).to.be.rejectedWith(/Refused\(uint256 valueTinyxcn\)\s+\(100000000\)/);
  });

  it("serves ethers, which pays a new account and decodes a revert", async () => {
    const provider = new JsonRpcProvider(server.url, 327, { staticNetwork: true });
    const signer = wallet.connect(provider);
    await (await signer.sendTransaction({ to: NEW_ACCOUNT, value: parseEther("1.5") })).wait();
    expect(await provider.getBalance(NEW_ACCOUNT)).to.equal(parseEther("1.5"));

    const probe = new Contract(goliath.probe.address, goliath.probe.abi, signer);
    const error = await probe.refuse.staticCall({ value: parseEther("1") }).catch((error) => error);
    expect([error.revert.name, ...error.revert.args]).to.deep.equal(["Refused", 100_000_000n]);
    provider.destroy();
  });
});
