export { ProofError, type ProofErrorCode } from "./errors";
export { getEvmProof } from "./get-evm-proof";
export type { EvmProof } from "./types";
export { verifyEvmProof } from "./verify-evm-proof";
