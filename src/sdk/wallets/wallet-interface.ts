import type { TypedDataDomain, TypedDataField } from "ethers";

import type { Hex } from "../../amounts";
import type { EvmUnsignedTransaction } from "../builder/builder-types";
import type { Rpc } from "../rpc";

export interface TypedData {
  domain: TypedDataDomain;
  types: Record<string, TypedDataField[]>;
  primaryType: string;
  message: Record<string, unknown>;
}

export interface SendTerms {
  gas: bigint;
  /** The account's next nonce, which only a wallet that `holdsKey` takes. */
  nonce: number;
}

/** What a transfer needs of any kind of signer. */
export interface Wallet {
  address: Hex;
  /** Whether it signs just what it is given. Any other wallet has a user and a mind of its own. */
  holdsKey: boolean;
  /** Whether its user can move it to another account or chain. A key and a node cannot be moved. */
  hasUser: boolean;
  /** Set if the signer says that its account is a contract, which may not be deployed yet. */
  isContract?: boolean;
  /** Asks the wallet, or the node that it sends through, which need not be the network's. */
  rpc: Rpc;
  /** Resolves to whatever the wallet answers, which need not be a transaction's hash. */
  send(transaction: EvmUnsignedTransaction, terms: SendTerms): Promise<unknown>;
  sign(data: TypedData): Promise<string>;
}
