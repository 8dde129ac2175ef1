export { ProofError, type ProofErrorCode } from "./proof-error";
export { getEvmProof } from "./get-evm-proof";
export type { EvmProof } from "./proof-types";
export { verifyEvmProof } from "./verify-evm-proof";
