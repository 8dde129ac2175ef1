import type { Hex, IntegerLike } from "../../amounts";
import type { TokenMetadata, TransferPayload } from "../attestation";
import type { ChainKind } from "../chains";
import type { Network } from "../deployment";
import type { BaseUnits, ValidatedTransfer } from "../validation/validation-types";

/** Goes unchanged into `sendTransaction` of viem and of ethers. On Goliath, `value` is in RPC units. */
export interface EvmUnsignedTransaction {
  to: Hex;
  data: Hex;
  value: bigint;
  chainId: number;
  /** Set only where an estimate would be too low. viem reads `gas`, and ethers reads `gasLimit`. */
  gas?: bigint;
  gasLimit?: bigint;
}

export interface EvmBuilderConfig {
  network: Network;
  chain: ChainKind;
}

/** A `TransferPayload`, or the API's form of it, whose integers are text. */
export type TransferPayloadLike = {
  [Field in keyof TransferPayload]: TransferPayload[Field] extends bigint ? IntegerLike : TransferPayload[Field];
};

/** Encodes the transactions of one chain's bridge. It contacts no node. Addresses are plain, with no prefix. */
export interface EvmBuilder {
  readonly chainId: number;
  readonly bridgeAddress: Hex;

  /** `initTransfer`, or on the public bridge the short form that does the same. An ERC-20 needs approving first. */
  buildTransfer(validated: Omit<ValidatedTransfer, "warnings">): EvmUnsignedTransaction;
  buildApproval(token: string, amount: bigint): EvmUnsignedTransaction;
  buildMaxApproval(token: string): EvmUnsignedTransaction;
  /** Pays an attested transfer. Anyone may send it. For XCN on Goliath it carries the gas for a new account. */
  buildFinalization(payload: TransferPayloadLike, signature: Uint8Array | string): EvmUnsignedTransaction;
  /** On Ethereum: asks the attesters to sign a token's metadata. */
  buildLogMetadata(token: string): EvmUnsignedTransaction;
  /** Away from Ethereum: deploys the bridged form of an attested token. */
  buildDeployToken(signature: Uint8Array | string, metadata: TokenMetadata): EvmUnsignedTransaction;

  /** On Ethereum: sends an approved ERC-20 to Goliath. */
  buildDeposit(token: string, amount: BaseUnits, recipient: string): EvmUnsignedTransaction;
  /** On Ethereum: sends ETH to Goliath. */
  buildDepositNative(amountWei: bigint, recipient: string): EvmUnsignedTransaction;
  /** Away from Ethereum: sends an approved bridged token home. */
  buildBurn(token: string, amount: BaseUnits, recipient: string): EvmUnsignedTransaction;
  /** Away from Ethereum: sends the chain's coin, which on Goliath is XCN, home. */
  buildWithdrawNative(amountRpc: BaseUnits, recipient: string): EvmUnsignedTransaction;
}
