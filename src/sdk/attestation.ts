import { concat, type TypedDataDomain, type TypedDataField } from "ethers";

/** What `finTransfer` pays. The amount is net, in the destination's decimals. */
export interface TransferPayload {
  destinationNonce: bigint;
  originChain: number;
  originNonce: bigint;
  tokenAddress: string;
  amount: bigint;
  recipient: string;
  feeRecipient: string;
}

/** One item of `finTransferBatch`. */
export interface Payout {
  nonce: bigint;
  token: string;
  amount: bigint;
  recipient: string;
}

export interface PayoutBatch {
  originChain: number;
  payouts: Payout[];
}

/** What `returnTransfer` sends back. `sentAt` is the origin block's time, in seconds. */
export interface TransferReturn {
  originChain: number;
  nonce: bigint;
  token: string;
  amount: bigint;
  sender: string;
  sentAt: bigint;
}

/** What `deployToken` deploys. `token` is the original, such as `eth:0x...`, and `decimals` are the original's. */
export interface TokenMetadata {
  token: string;
  name: string;
  symbol: string;
  decimals: number;
}

/** The name and version in every domain that the bridge signs in. */
export const SIGNING_DOMAIN = { name: "GoliathBridge", version: "1" } as const;

const TRANSFER_RETURN_FIELDS = [
  { name: "originChain", type: "uint8" },
  { name: "nonce", type: "uint64" },
  { name: "token", type: "address" },
  { name: "amount", type: "uint128" },
  { name: "sender", type: "address" },
  { name: "sentAt", type: "uint64" },
];

/** The EIP-712 types of all that attesters sign, by primary type. */
export const ATTESTATION_TYPES = {
  TransferPayload: {
    TransferPayload: [
      { name: "destinationNonce", type: "uint64" },
      { name: "originChain", type: "uint8" },
      { name: "originNonce", type: "uint64" },
      { name: "tokenAddress", type: "address" },
      { name: "amount", type: "uint128" },
      { name: "recipient", type: "address" },
      { name: "feeRecipient", type: "string" },
    ],
  },
  PayoutBatch: {
    PayoutBatch: [
      { name: "originChain", type: "uint8" },
      { name: "payouts", type: "Payout[]" },
    ],
    Payout: [
      { name: "nonce", type: "uint64" },
      { name: "token", type: "address" },
      { name: "amount", type: "uint128" },
      { name: "recipient", type: "address" },
    ],
  },
  TransferReturn: { TransferReturn: TRANSFER_RETURN_FIELDS },
  ForwardedReturn: {
    ForwardedReturn: [
      { name: "request", type: "TransferReturn" },
      { name: "senderChain", type: "uint8" },
    ],
    TransferReturn: TRANSFER_RETURN_FIELDS,
  },
  TokenMetadata: {
    TokenMetadata: [
      { name: "token", type: "string" },
      { name: "name", type: "string" },
      { name: "symbol", type: "string" },
      { name: "decimals", type: "uint8" },
    ],
  },
} satisfies Record<string, Record<string, TypedDataField[]>>;

/** Binds an attestation to the bridge that will act on it. */
export function attestationDomain({ chainId, bridge }: { chainId: number; bridge: string }): TypedDataDomain {
  return { ...SIGNING_DOMAIN, chainId, verifyingContract: bridge };
}

/** The contracts' `signatureData`: the signatures end to end, in ascending order of signer. */
export function joinSignatures(signatures: readonly { signer: string; signature: string }[]): string {
  const ascending = signatures.toSorted((a, b) => (BigInt(a.signer) < BigInt(b.signer) ? -1 : 1));
  return concat(ascending.map(({ signature }) => signature));
}
