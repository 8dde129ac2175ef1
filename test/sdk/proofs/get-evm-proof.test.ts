import { once } from "node:events";

import { expect } from "chai";
import { concat, decodeRlp, id, keccak256, toUtf8Bytes } from "ethers";

import { ChainKind } from "../../../src/sdk/chains";
import { getEvmProof, ProofError, verifyEvmProof } from "../../../src/sdk/proofs";
import {
  answersOf,
  expectFailure,
  HttpReply,
  logFrom,
  makeBlock,
  networkAt,
  plainReceipts,
  proveAt,
  rpcError,
  TOPIC,
  useLoopbackNodes,
} from "./support";

describe("getEvmProof", () => {
  const serve = useLoopbackNodes();
  let chain;
  let txHash;

  before(async () => {
    chain = await makeBlock(plainReceipts(20));
    txHash = chain.block.transactions[7];
  });

  const proveWith = async (overrides) => proveAt((await serve(answersOf(chain, overrides))).url, txHash, TOPIC);
  const expectProven = async (proof) => expect(await verifyEvmProof(proof, chain.block.hash)).to.equal(true);

  describe("encodings", () => {
    const deposit = { type: "0x7e", depositNonce: "0x1f4" };
    for (const [name, item] of [
      [
        "a receipt with a state root, from before Byzantium",
        { prefix: [], outcome: id("root"), json: { status: undefined, root: id("root") } },
      ],
      ["a receipt with no type, from before Berlin", { prefix: [], json: {} }],
      ["an OP Stack deposit", { prefix: [0x7e], extra: [500, 1], json: { ...deposit, depositReceiptVersion: "0x1" } }],
      ["an OP Stack deposit from before Canyon", { prefix: [0x7e], json: deposit }],
      ["Arbitrum's internal transaction", { prefix: [0x6a], json: { type: "0x6a", gasUsedForL1: "0x0" } }],
      ["Arbitrum's legacy transaction", { prefix: [], json: { type: "0x78" } }],
      ["a receipt that reports a root beside its status", { json: { type: "0x2", root: id("root") } }],
    ]) {
      it(`proves ${name}`, async () => {
        const made = await makeBlock([item, {}]);
        const proof = await proveAt((await serve(answersOf(made))).url, made.block.transactions[0], TOPIC);

        expect(proof.receipt_data).to.eql(made.encoded[0]);
        expect(await verifyEvmProof(proof, made.block.hash)).to.equal(true);
      });
    }

    it("leaves out the state-sync receipt that older Polygon blocks list", async () => {
      const stateSync = keccak256(concat([toUtf8Bytes("matic-bor-receipt-"), "0x0000000000001234", chain.block.hash]));
      const { url } = await serve(
        answersOf({
          block: { ...chain.block, transactions: [...chain.block.transactions, stateSync] },
          receipts: [...chain.receipts, { ...chain.receipts[0], transactionHash: stateSync }],
        }),
      );

      await expectProven(await proveAt(url, txHash, TOPIC));
      await expectFailure(proveAt(url, stateSync, TOPIC), "LOG_NOT_FOUND", /does not cover/);
    });

    it("proves under Amsterdam's header of 23 fields", async () => {
      const made = await makeBlock([{}], {
        baseFeePerGas: 7,
        withdrawalsRoot: id("a"),
        blobGasUsed: 0,
        excessBlobGas: 1,
        parentBeaconBlockRoot: id("b"),
        requestsHash: id("c"),
        blockAccessListHash: id("d"),
        slotNumber: 256,
      });
      const proof = await proveAt((await serve(answersOf(made))).url, made.block.transactions[0], TOPIC);

      expect(decodeRlp(proof.header_data)).to.have.length(23);
      expect(keccak256(proof.header_data)).to.equal(made.block.hash);
    });

    it("copes with a short nonce, null fields and a field reported before its fork", async () => {
      const quirks = { nonce: "0x0", baseFeePerGas: "0x0", withdrawalsRoot: null };
      await expectProven(await proveWith({ eth_getBlockByNumber: (block) => ({ ...block, ...quirks }) }));
    });
  });

  describe("choice of log", () => {
    const [stranger, bridge] = ["a", "b"].map((digit) => `0x${digit.repeat(40)}`);

    it("takes the bridge's log ahead of an earlier look-alike, and otherwise the first", async () => {
      const made = await makeBlock([{ logs: [logFrom(bridge, []), logFrom(stranger), logFrom(bridge)] }]);
      const { url } = await serve(answersOf(made));
      const indexWith = async (address) =>
        (await getEvmProof(made.block.transactions[0], TOPIC, ChainKind.Eth, networkAt(url, address))).log_index;

      expect(await indexWith(bridge)).to.equal(2n);
      expect(await indexWith(`0x${"c".repeat(40)}`)).to.equal(1n);
    });

    it("takes a hash and a topic in upper case", async () => {
      const upper = (hash) => `0x${hash.slice(2).toUpperCase()}`;
      await expectProven(await proveAt((await serve(answersOf(chain))).url, upper(txHash), upper(TOPIC)));
    });

    it("says when no log has the topic", async () => {
      await expectFailure(proveAt((await serve(answersOf(chain))).url, txHash, id("Pong()")), "LOG_NOT_FOUND");
    });
  });

  describe("fetching", () => {
    it("needs three calls where the node has eth_getBlockReceipts, in whatever order it lists them", async () => {
      const node = await serve(answersOf(chain, { eth_getBlockReceipts: (all) => all.toReversed() }));
      await expectProven(await proveAt(node.url, txHash, TOPIC));
      expect(node.calls).to.have.length(3);
    });

    for (const [name, reply] of [
      ["-32601", () => rpcError(200, -32601, "Method not found")],
      ["an error under HTTP 400, as Goliath does", () => rpcError(400, -32601, "Unsupported JSON-RPC method")],
      ["a gateway's page", () => new HttpReply(403, "<h1>Forbidden</h1>")],
      ["null", () => null],
      ["only some receipts", (all) => all.slice(5)],
    ]) {
      it(`falls back to single receipts when eth_getBlockReceipts answers ${name}`, async () => {
        expect(await proveWith({ eth_getBlockReceipts: reply })).to.eql(await proveWith({}));
      });
    }

    it("waits out a rate limit", async () => {
      const replies = [new HttpReply(429, ""), new HttpReply(429, "", { "retry-after": "0" })];
      await expectProven(await proveWith({ eth_getBlockByNumber: (block) => replies.shift() ?? block }));
      expect(replies).to.eql([]);
    });

    it("gives up on a lasting rate limit, without adding a request for each receipt", async () => {
      const node = await serve(
        answersOf(chain, { eth_getBlockReceipts: () => new HttpReply(429, "", { "retry-after": "0" }) }),
      );
      await expectFailure(proveAt(node.url, txHash, TOPIC), "PROOF_FETCH_FAILED", /429/);
      expect(node.count("eth_getTransactionReceipt")).to.equal(1);
    });

    it("prefers customRpcUrl, also for a chain that the network lacks", async () => {
      const [custom, usual] = [await serve(answersOf(chain)), await serve(answersOf(chain))];
      for (const kind of [ChainKind.Eth, ChainKind.Base]) {
        await expectProven(await getEvmProof(txHash, TOPIC, kind, networkAt(usual.url), custom.url));
      }
      expect(usual.calls).to.eql([]);
    });

    it("sends a URL's user and password as basic authentication", async () => {
      const node = await serve(answersOf(chain));
      await proveAt(node.url.replace("//", "//user:p%40ss@"), txHash, TOPIC);
      expect(node.calls[0].headers.authorization).to.equal(`Basic ${btoa("user:p@ss")}`);
    });
  });

  describe("refusals", () => {
    it("refuses a block whose hash is not that of its header, before it fetches the receipts", async () => {
      const node = await serve(answersOf(chain, { eth_getBlockByNumber: (b) => ({ ...b, stateRoot: id("other") }) }));
      const error = await expectFailure(proveAt(node.url, txHash, TOPIC), "HEADER_MISMATCH", /header of block 4660/);
      expect(error).to.be.instanceOf(ProofError);
      expect(node.count("eth_getBlockReceipts")).to.equal(0);
    });

    it("refuses when another transaction's receipt is wrong", async () => {
      const change = (all) => all.with(19, { ...all[19], status: "0x0" });
      await expectFailure(proveWith({ eth_getBlockReceipts: change }), "RECEIPTS_ROOT_MISMATCH");
    });

    it("refuses a block with a receipt type whose body it does not know", async () => {
      const made = await makeBlock([{}, { prefix: [0x7b], extra: [9], json: { type: "0x7b" } }]);
      const proving = proveAt((await serve(answersOf(made))).url, made.block.transactions[0], TOPIC);
      await expectFailure(proving, "RECEIPTS_ROOT_MISMATCH", /Cannot reproduce the receipts/);
    });

    it("tells an unmined transaction, a lagging node and a reorg from a failure", async () => {
      const moved = (receipt) => ({ ...receipt, blockHash: id("other") });
      for (const overrides of [
        { eth_getTransactionReceipt: () => null },
        { eth_getTransactionReceipt: (receipt) => ({ ...receipt, blockHash: null }) },
        { eth_getTransactionReceipt: moved },
        { eth_getBlockByNumber: () => null },
        { eth_getBlockReceipts: (all) => all.map(moved) },
        { eth_getBlockReceipts: () => null, eth_getTransactionReceipt: (one, hash) => (hash === txHash ? one : null) },
      ]) {
        await expectFailure(proveWith(overrides), "PROOF_NOT_READY");
      }
    });

    it("reports a node's error as text, and a malformed answer as such", async () => {
      for (const [overrides, message] of [
        [{ eth_getBlockByNumber: () => rpcError(400, -32000, "pruned\u001b[2J") }, /: pruned\\u001b\[2J$/],
        [{ eth_getBlockByNumber: () => new HttpReply(502, "Bad Gateway") }, /HTTP 502/],
        [{ eth_getBlockByNumber: (block) => ({ ...block, miner: "nobody" }) }, /Cannot read/],
        [{ eth_getBlockReceipts: (all) => all.map((one) => ({ ...one, logs: null })) }, /Cannot read/],
      ]) {
        await expectFailure(proveWith(overrides), "PROOF_FETCH_FAILED", message);
      }
    });

    it("reports an unreachable node without the key in its URL", async () => {
      const { url, server } = await serve(answersOf(chain));
      await once(server.close(), "close");
      const error = await expectFailure(proveAt(`${url}/v3/secret`, txHash, TOPIC), "PROOF_FETCH_FAILED", /not answer/);
      expect(error.message + JSON.stringify(error)).to.not.include("secret");
    });

    it("refuses bad arguments before it calls a node", async () => {
      const node = await serve(answersOf(chain));
      const network = networkAt(node.url);

      await expectFailure(getEvmProof("0x12", TOPIC, ChainKind.Eth, network), "INVALID_HEX", /transaction hash/);
      await expectFailure(getEvmProof(txHash, "Ping()", ChainKind.Eth, network), "INVALID_HEX", /topic/);
      await expectFailure(getEvmProof(txHash, TOPIC, 327, network), "INVALID_CHAIN", /ChainKind/);
      await expectFailure(getEvmProof(txHash, TOPIC, ChainKind.Eth, "devnet"), "INVALID_CHAIN", /network/);
      await expectFailure(getEvmProof(txHash, TOPIC, ChainKind.Base, network), "UNSUPPORTED_CHAIN", /customRpcUrl/);
      for (const url of ["", "http://", node.url.replace("http", "ws")]) {
        await expectFailure(getEvmProof(txHash, TOPIC, ChainKind.Eth, network, url), "PROOF_FETCH_FAILED", /http/);
      }
      expect(node.calls).to.eql([]);
    });
  });
});
