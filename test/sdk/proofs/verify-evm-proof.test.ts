import { expect } from "chai";
import { id } from "ethers";

import { verifyEvmProof } from "../../../src/sdk/proofs";
import {
  answersOf,
  expectFailure,
  logFrom,
  makeBlock,
  plainReceipts,
  proveAt,
  TOPIC,
  useLoopbackNodes,
} from "./support";

describe("verifyEvmProof", () => {
  const serve = useLoopbackNodes();
  const emitter = `0x${"a".repeat(40)}`;
  let blockHash;
  let proof;
  let proofOf;

  beforeEach(async () => {
    const logs = [logFrom(emitter), logFrom(emitter, [id("Pong()")])];
    const made = await makeBlock([{}, { logs }, ...plainReceipts(2)]);
    const { url } = await serve(answersOf(made));
    blockHash = made.block.hash;
    proofOf = (index, topic = TOPIC) => proveAt(url, made.block.transactions[index], topic);
    proof = await proofOf(1);
  });

  const verifyWith = (changes) => verifyEvmProof({ ...proof, ...changes }, blockHash);

  it("accepts a proof under its own block hash alone", async () => {
    expect(await verifyEvmProof(proof, blockHash)).to.equal(true);
    expect(await verifyEvmProof(proof, `0x${blockHash.slice(2).toUpperCase()}`)).to.equal(true);
    expect(await verifyEvmProof(proof, id("another block"))).to.equal(false);
  });

  it("fails when any one byte changes", async () => {
    for (const bytes of [proof.log_entry_data, proof.receipt_data, proof.header_data, ...proof.proof]) {
      for (let position = 0; position < bytes.length; position++) {
        bytes[position] ^= 1;
        expect(await verifyEvmProof(proof, blockHash), `byte ${position} of ${bytes.length}`).to.equal(false);
        bytes[position] ^= 1;
      }
    }
    expect(await verifyEvmProof(proof, blockHash)).to.equal(true);
  });

  it("fails when a byte is appended to any field", async () => {
    for (const field of ["log_entry_data", "receipt_data", "header_data"]) {
      expect(await verifyWith({ [field]: Uint8Array.from([...proof[field], 0]) }), field).to.equal(false);
    }
  });

  it("binds both indices", async () => {
    for (const index of [-1n, 2n, 3n, 4n, 2n ** 64n, 2n ** 64n + 1n, null, "length"]) {
      expect(await verifyWith({ log_index: index }), `log ${index}`).to.equal(false);
      expect(await verifyWith({ receipt_index: index }), `receipt ${index}`).to.equal(false);
    }
    expect(await verifyWith({ log_index: 1n })).to.equal(false);
    expect(await verifyWith({ receipt_index: 0n })).to.equal(false);
  });

  it("refuses true parts of the same block in the wrong place", async () => {
    const [otherLog, otherReceipt] = [await proofOf(1, id("Pong()")), await proofOf(2)];

    expect(await verifyWith({ log_entry_data: otherLog.log_entry_data })).to.equal(false);
    expect(await verifyWith({ receipt_data: otherReceipt.receipt_data })).to.equal(false);
    expect(await verifyWith({ proof: otherReceipt.proof })).to.equal(false);
  });

  it("refuses a sound trie that is not the header's", async () => {
    const forged = await makeBlock(plainReceipts(2));
    const forgedProof = await proveAt((await serve(answersOf(forged))).url, forged.block.transactions[1], TOPIC);
    expect(await verifyWith({ ...forgedProof, header_data: proof.header_data })).to.equal(false);
  });

  it("refuses nodes that are missing, spare or out of order", async () => {
    const [root, ...rest] = proof.proof;
    expect(rest).to.have.length(2);
    for (const nodes of [[], rest, [root, rest[0]], [root, ...rest, root], [root, ...rest.toReversed()]]) {
      expect(await verifyWith({ proof: nodes })).to.equal(false);
    }
  });

  it("answers false to what is no proof, and throws for what is no block hash", async () => {
    for (const field of Object.keys(proof)) expect(await verifyWith({ [field]: undefined }), field).to.equal(false);
    expect(await verifyEvmProof(null, blockHash)).to.equal(false);
    await expectFailure(verifyEvmProof(proof, "latest"), "INVALID_HEX", /block hash/);
  });
});
