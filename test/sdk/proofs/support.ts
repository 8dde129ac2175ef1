import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

import { createMPT } from "@ethereumjs/mpt";
import { RLP } from "@ethereumjs/rlp";
import { expect } from "chai";
import { getBytes, hexlify, id, keccak256, toQuantity, ZeroHash } from "ethers";

import { ChainKind } from "../../../src/sdk/chains";
import { getEvmProof } from "../../../src/sdk/proofs";

/** An answer that `serve` sends as it is, in place of a JSON-RPC result. */
export class HttpReply {
  constructor(
    readonly status,
    readonly body,
    readonly headers = {},
  ) {}
}

export const rpcError = (status, code, message) =>
  new HttpReply(status, JSON.stringify({ jsonrpc: "2.0", id: 1, error: { code, message } }));

/** Gives a suite loopback nodes that close after each test, and fails a test that reaches for any other host. */
export function useLoopbackNodes() {
  const realFetch = globalThis.fetch;
  const servers = [];
  const strayUrls = [];

  beforeEach(() => {
    globalThis.fetch = async (url, init) => {
      if (new URL(url).hostname === "127.0.0.1") return realFetch(url, init);
      strayUrls.push(String(url));
      throw new Error("Only loopback is reachable");
    };
  });

  afterEach(() => {
    globalThis.fetch = realFetch;
    for (const server of servers.splice(0)) server.close().closeAllConnections();
    expect(strayUrls.splice(0), "requests to other hosts").to.eql([]);
  });

  return async function serve(answer) {
    const calls = [];
    const server = createServer(async (request, response) => {
      const { id, method, params } = await json(request);
      calls.push({ method, params, headers: request.headers });
      const result = await answer(method, params);
      if (result instanceof HttpReply) response.writeHead(result.status, result.headers).end(result.body);
      else response.end(JSON.stringify({ jsonrpc: "2.0", id, result }));
    });
    servers.push(server);
    await once(server.listen(0, "127.0.0.1"), "listening");
    const count = (method) => calls.filter((call) => call.method === method).length;
    return { url: `http://127.0.0.1:${server.address().port}`, calls, count, server };
  };
}

/** The answers of a node that has one block, with `overrides` in place of some methods. */
export function answersOf({ block, receipts }, overrides = {}) {
  const methods = {
    eth_getTransactionReceipt: (hash) => receipts.find((receipt) => receipt.transactionHash === hash) ?? null,
    eth_getBlockByNumber: (number) => (number === block.number ? block : null),
    eth_getBlockReceipts: (number) => (number === block.number ? receipts : null),
  };
  return (method, [param]) => {
    const usual = methods[method](param);
    return method in overrides ? overrides[method](usual, param) : usual;
  };
}

/** A deployment whose every RPC URL is `rpc`. */
export function networkAt(rpc, bridge = `0x${"b".repeat(40)}`) {
  const chain = { rpc, bridge, tokens: {} };
  return { ethereum: { ...chain, chainId: 1 }, goliath: { ...chain, chainId: 327 } };
}

export const proveAt = (url, txHash, topic) => getEvmProof(txHash, topic, ChainKind.Eth, networkAt(url));

export async function expectFailure(promise, code, message = /./) {
  const error = await promise.then(
    () => expect.fail(`expected ${code}`),
    (thrown) => thrown,
  );
  expect(error.code, error.message).to.equal(code);
  expect(error.message).to.match(message);
  return error;
}

export const TOPIC = id("Ping()");
const BLOOM = `0x${"00".repeat(256)}`;
const bytes = (byte, length = 32) => `0x${byte.repeat(length)}`;
export const logFrom = (address, topics = [TOPIC]) => ({ address, topics, data: "0x0001" });

/**
 * A made-up block, encoded without the code under test. Each item may give a receipt's `json` fields and `logs`, and
 * what the trie holds for it: the `prefix` before its RLP, its `outcome`, and the `extra` fields after its logs.
 */
export async function makeBlock(items, laterFields = {}) {
  const trie = await createMPT();
  const encoded = [];
  const receipts = [];
  for (const [index, item] of items.entries()) {
    const { prefix = [2], outcome = 1, extra = [], json = { type: "0x2" }, logs = [logFrom(bytes("aa", 20))] } = item;
    const gas = 21_000 * (index + 1);
    const body = RLP.encode([
      outcome,
      gas,
      BLOOM,
      logs.map(({ address, topics, data }) => [address, topics, data]),
      ...extra,
    ]);
    encoded.push(Uint8Array.from([...prefix, ...body]));
    await trie.put(RLP.encode(index), encoded[index]);
    const transactionHash = id(`transaction ${index}`);
    receipts.push({
      transactionHash,
      status: "0x1",
      cumulativeGasUsed: toQuantity(gas),
      logsBloom: BLOOM,
      logs,
      ...json,
    });
  }

  const header = {
    parentHash: bytes("01"),
    sha3Uncles: bytes("02"),
    miner: bytes("03", 20),
    stateRoot: bytes("04"),
    transactionsRoot: bytes("05"),
    receiptsRoot: hexlify(trie.root()),
    logsBloom: BLOOM,
    difficulty: 0,
    number: 4_660,
    gasLimit: 30_000_000,
    gasUsed: 21_000 * items.length,
    timestamp: 1_700_000_000,
    extraData: "0x00",
    mixHash: ZeroHash,
    nonce: bytes("00", 8),
    ...laterFields,
  };
  const hash = keccak256(RLP.encode(Object.values(header).map((v) => (typeof v === "number" ? v : getBytes(v)))));
  const block = {
    ...Object.fromEntries(Object.entries(header).map(([k, v]) => [k, typeof v === "number" ? toQuantity(v) : v])),
    hash,
    transactions: receipts.map((receipt) => receipt.transactionHash),
  };
  for (const receipt of receipts) Object.assign(receipt, { blockHash: hash, blockNumber: block.number });
  return { block, receipts, encoded };
}

export const plainReceipts = (count) => Array.from({ length: count }, () => ({}));
