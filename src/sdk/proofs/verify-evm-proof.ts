import { hexlify, keccak256 } from "ethers";

import { toHash } from "./hash";
import { decodeReceiptsRoot } from "./header";
import type { EvmProof } from "./proof-types";
import { logEntriesOf } from "./receipt";
import { followPath } from "./trie";

/**
 * Whether every field of `proof` is bound to `blockHash`. A malformed proof is false, never an exception.
 *
 * It contacts no node. Take `blockHash` from a source that you trust, and check which contract emitted the log.
 *
 * @example if (!(await verifyEvmProof(proof, finalizedBlock.hash))) throw new Error("Not in that block");
 * @throws ValidationError `INVALID_HEX` when `blockHash` is not a hash.
 */
export async function verifyEvmProof(proof: EvmProof, blockHash: string): Promise<boolean> {
  const root = rootOfBoundHeader(proof, toHash(blockHash, "block hash"));
  if (!root) return false;
  const found = await followPath(root, proof.receipt_index, proof.proof);
  try {
    return (
      found !== undefined &&
      // The path must be exact: with spare or reordered nodes allowed, one log would have many proofs.
      found.path.length === proof.proof.length &&
      found.path.every((node, depth) => isSameBytes(node, proof.proof[depth])) &&
      isSameBytes(found.receipt, proof.receipt_data) &&
      isSameBytes(logEntriesOf(found.receipt)[Number(proof.log_index)], proof.log_entry_data)
    );
  } catch {
    return false;
  }
}

function rootOfBoundHeader(proof: EvmProof, blockHash: string): Uint8Array | undefined {
  try {
    // `Number(null)` is 0, so an index of another type could pass for a position.
    if (typeof proof.log_index !== "bigint" || typeof proof.receipt_index !== "bigint") return undefined;
    return keccak256(proof.header_data) === blockHash ? decodeReceiptsRoot(proof.header_data) : undefined;
  } catch {
    return undefined;
  }
}

function isSameBytes(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a !== undefined && b !== undefined && hexlify(a) === hexlify(b);
}
