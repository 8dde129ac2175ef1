import { existsSync, readFileSync } from "node:fs";
import path from "node:path";

import { expect } from "chai";
import { decodeRlp, getBytes, keccak256 } from "ethers";

import { verifyEvmProof } from "../../../src/sdk/proofs";
import { createBlockProver } from "../../../src/sdk/proofs/block-prover";
import { encodeHeader } from "../../../src/sdk/proofs/header";
import { answersOf, proveAt, rpcError, useLoopbackNodes } from "./support";

/** Public data (MIT) from a16z/helios, ethereum/portal-spec-tests and Near-One/bridge-sdk-js. */
const DATA = path.join(__dirname, "../../../../shared/data/proofs");
const read = (name) => JSON.parse(readFileSync(path.join(DATA, `${name}.json`), "utf8"));

const BLOCKS = [
  {
    name: "21925176 (Cancun)",
    load: () => ({ block: read("mainnet-21925176.block"), receipts: read("mainnet-21925176.receipts") }),
    headerFields: 20,
    types: ["0x0", "0x2"],
  },
  {
    name: "22869878 (Prague)",
    load: () => read("mainnet-22869878.rpc"),
    headerFields: 21,
    types: ["0x0", "0x1", "0x2", "0x3", "0x4"],
  },
];

function withOneByteChanged(proof, seed) {
  const copy = structuredClone(proof);
  const fields = [copy.log_entry_data, copy.receipt_data, copy.header_data, ...copy.proof];
  const bytes = fields[seed % fields.length];
  bytes[(seed * 7919) % bytes.length] ^= 1;
  return copy;
}

const present = existsSync(DATA);

(present ? describe : describe.skip)(`proofs on Ethereum mainnet data${present ? "" : " (the data is absent)"}`, () => {
  const serve = useLoopbackNodes();

  for (const { name, load, headerFields, types } of BLOCKS) {
    describe(`block ${name}`, () => {
      it("proves every receipt that has a log, and fails each proof on a changed byte", async () => {
        const { block, receipts } = load();
        expect([...new Set(receipts.map(({ type }) => type))]).to.have.members(types);
        // One trie serves them all here; getEvmProof would rebuild it for each.
        const prove = await createBlockProver(block, encodeHeader(block), receipts);

        const withLogs = receipts.filter(({ logs }) => logs.length > 0);
        expect(withLogs.length).to.be.above(100);
        for (const { transactionHash, transactionIndex, logs } of withLogs) {
          const topic = logs.at(-1).topics[0] ?? logs[0].topics[0];
          const position = logs.findIndex(({ topics }) => topics[0] === topic);
          const { address, topics, data } = logs[position];
          const proof = await prove(transactionHash, topic);

          expect([proof.receipt_index, proof.log_index]).to.eql([BigInt(transactionIndex), BigInt(position)]);
          expect(decodeRlp(proof.log_entry_data)).to.eql([address, topics, data]);
          expect(await verifyEvmProof(proof, block.hash)).to.equal(true);
          expect(await verifyEvmProof(withOneByteChanged(proof, Number(transactionIndex)), block.hash)).to.equal(false);
        }
      });

      it("gives the same proof over HTTP with and without eth_getBlockReceipts", async () => {
        const { block, receipts } = load();
        const { transactionHash, logs } = receipts.findLast((receipt) => receipt.logs.length > 0);
        const lacking = { eth_getBlockReceipts: () => rpcError(200, -32601, "Method not found") };
        const prove = async (overrides) =>
          proveAt((await serve(answersOf({ block, receipts }, overrides))).url, transactionHash, logs[0].topics[0]);
        const proof = await prove({});

        expect(decodeRlp(proof.header_data)).to.have.length(headerFields);
        expect(await verifyEvmProof(proof, block.hash)).to.equal(true);
        expect(await prove(lacking)).to.eql(proof);
      });
    });
  }

  it("verifies proofs that another prover made", async () => {
    const bytes = (hex) => getBytes(`0x${hex}`);
    const expected = read("expected-proofs");
    expect(expected).to.have.length(2);
    for (const { log_index, log_entry_data, receipt_index, receipt_data, header_data, proof: nodes } of expected) {
      const proof = {
        log_index: BigInt(log_index),
        log_entry_data: bytes(log_entry_data),
        receipt_index: BigInt(receipt_index),
        receipt_data: bytes(receipt_data),
        header_data: bytes(header_data),
        proof: nodes.map(bytes),
      };
      const blockHash = keccak256(proof.header_data);
      expect(await verifyEvmProof(proof, blockHash)).to.equal(true);
      expect(await verifyEvmProof(withOneByteChanged(proof, 0), blockHash)).to.equal(false);
    }
  });
});
