import { hexlify } from "ethers";

import { isSameAddress } from "../../amounts";
import { isSameHash } from "./hash";
import { ProofError } from "./proof-error";
import type { EvmProof, RpcBlock, RpcReceipt } from "./proof-types";
import { encodeLog, encodeReceipt } from "./receipt";
import { buildReceiptTrie } from "./trie";

/** Proves a transaction's first log with a topic, or `preferredEmitter`'s first if it has one. */
export type BlockProver = (txHash: string, topic: string, preferredEmitter?: string) => Promise<EvmProof>;

/** Rebuilds a block's receipt trie, and refuses unless its root is the one in the header. */
export async function createBlockProver(
  block: RpcBlock,
  headerData: Uint8Array,
  receipts: readonly RpcReceipt[],
): Promise<BlockProver> {
  const trie = await buildReceiptTrie(receipts.map(encodeReceipt));
  const computedRoot = hexlify(trie.root);
  if (!isSameHash(computedRoot, block.receiptsRoot)) {
    throw new ProofError(
      `Cannot reproduce the receipts of block ${BigInt(block.number)}: their root is ${computedRoot}, and the ` +
        `header's is ${block.receiptsRoot}. Either this chain encodes receipts in an unknown way, or the node is wrong`,
      "RECEIPTS_ROOT_MISMATCH",
      { blockHash: block.hash, receiptsRoot: block.receiptsRoot, computedRoot },
    );
  }

  return async (txHash, topic, preferredEmitter) => {
    const index = receipts.findIndex((receipt) => isSameHash(receipt.transactionHash, txHash));
    const receipt = receipts[index];
    if (!receipt) {
      throw new ProofError(`The block's receipts root does not cover ${txHash}`, "LOG_NOT_FOUND", { txHash, topic });
    }

    const matches = receipt.logs.filter((log) => isSameHash(log.topics[0] ?? "", topic));
    // Any contract can emit the bridge's topics. One that does so first must not make the real log unprovable.
    const log = matches.find(({ address }) => isSameAddress(address, preferredEmitter)) ?? matches[0];
    if (!log) {
      const outcome = Number(receipt.status ?? 1) === 0 ? "reverted, and so has" : "has";
      const message = `Transaction ${txHash} ${outcome} no log with topic ${topic}`;
      throw new ProofError(message, "LOG_NOT_FOUND", { txHash, topic });
    }

    return {
      log_index: BigInt(receipt.logs.indexOf(log)),
      log_entry_data: encodeLog(log),
      receipt_index: BigInt(index),
      receipt_data: encodeReceipt(receipt),
      header_data: headerData,
      proof: await trie.pathTo(BigInt(index)),
    };
  };
}
