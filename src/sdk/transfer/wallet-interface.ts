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

/** What a transfer needs of any kind of signer. */
export interface Wallet {
  address: Hex;
  /** The node that the wallet sends through, which need not be the network's. */
  rpc: Rpc;
  send(transaction: EvmUnsignedTransaction, gas: bigint): Promise<string>;
  sign(data: TypedData): Promise<string>;
}
