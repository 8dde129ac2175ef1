import { BridgeError } from "../../amounts";

export type ProofErrorCode =
  /** The transaction is not mined, or its block changed while it was read. Try again later. */
  | "PROOF_NOT_READY"
  /** The node could not be reached, refused, or answered with something malformed. Try another. */
  | "PROOF_FETCH_FAILED"
  /** The transaction has no log with the topic that its block commits to. */
  | "LOG_NOT_FOUND"
  /** No known header form hashes to the block's hash. */
  | "HEADER_MISMATCH"
  /** The block's receipts do not hash to its `receiptsRoot`. */
  | "RECEIPTS_ROOT_MISMATCH";

/** Why `getEvmProof` has no proof to give. */
export class ProofError extends BridgeError<ProofErrorCode> {
  override name = "ProofError";
}
