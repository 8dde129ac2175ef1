import type { TypedDataDomain, TypedDataField } from "ethers";

import { SIGNING_DOMAIN } from "./attestation";

/** Names the recipient of a plain transfer of XCN to BridgeMint, which carries none itself. */
export interface XcnWithdrawIntent {
  senderAddress: string;
  recipientAddress: string;
  /** The transfer's value over RPC, with 18 decimals, as decimal text. */
  amountAtomic: string;
  idempotencyKey: string;
  /** The latest block time, in seconds, of a transfer that it may pay. */
  deadline: number;
  nonce: string;
}

export const XCN_WITHDRAW_INTENT_TYPES = {
  XcnWithdrawIntent: [
    { name: "senderAddress", type: "address" },
    { name: "recipientAddress", type: "address" },
    { name: "amountAtomic", type: "string" },
    { name: "idempotencyKey", type: "string" },
    { name: "deadline", type: "uint256" },
    { name: "nonce", type: "string" },
  ],
} satisfies Record<string, TypedDataField[]>;

/** The domain that existing apps sign in. It names Goliath's chain id and no contract. */
export function intentDomain(goliathChainId: number): TypedDataDomain {
  return { ...SIGNING_DOMAIN, chainId: goliathChainId };
}
