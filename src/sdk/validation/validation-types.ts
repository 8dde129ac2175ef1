import type { FeeRule, Hex, RpcAmountLike } from "../../amounts";
import type { ChainKind } from "../chains";
import type { PrefixedAddress } from "../prefixed-address";

/** Base units in the token's decimals, where native XCN counts as 18. `Tinyxcn` does not fit. */
export type BaseUnits = Extract<RpcAmountLike, bigint>;

export interface TransferParams {
  /** The token on the sender's chain. */
  token: PrefixedAddress;
  /** Includes `fee`. */
  amount: BaseUnits;
  /** Default: the route's fee, which is also the least. All of a higher one is charged. */
  fee?: BaseUnits;
  /** A tip for the treasury, in the source's coin, on top of `amount`. Default: 0. */
  nativeFee?: BaseUnits;
  sender: PrefixedAddress;
  recipient: PrefixedAddress;
  /** A memo of up to 256 bytes of UTF-8, which is only logged. */
  message?: string;
}

/** The chains of a transfer whose addresses have no prefix. */
export interface ChainChoice {
  sourceChain?: ChainKind;
  destChain?: ChainKind;
}

/** `TransferParams` as a form has them: an address may be plain and the token a symbol, if the chain is named. */
export interface TransferInput extends Omit<TransferParams, "token" | "sender" | "recipient">, ChainChoice {
  token: string;
  sender: string;
  recipient: string;
}

export type WarningCode =
  /** The recipient is a contract on the source chain, and has no code on the destination, where nobody may control it. */
  | "RECIPIENT_NOT_DEPLOYED"
  /** The recipient has too little of the destination's coin to move what arrives. */
  | "RECIPIENT_HAS_NO_GAS"
  /** The recipient is a contract that refuses the coin, so the payout would be held. */
  | "RECIPIENT_REFUSES_COIN"
  /** Payouts are paused, or the route is closed, on the destination. */
  | "PAYOUTS_STOPPED"
  | "RATE_LIMITED"
  | "RESERVE_SHORT"
  /** A node did not answer, so there may be other warnings. */
  | "NOT_CHECKED";

/** Something that does not stop a transfer, and that its sender should know first. */
export interface TransferWarning {
  code: WarningCode;
  message: string;
}

export interface ValidatedTransfer {
  /** With the defaults filled in, and addresses in their checksum form. */
  params: Required<TransferParams>;
  sourceChain: ChainKind;
  destChain: ChainKind;
  /** What is taken from the sender, in the destination's decimals. For display: no builder sends it. */
  normalizedAmount: bigint;
  /** The fee charged, in the destination's decimals. */
  normalizedFee: bigint;
  /** The bridge on the source chain. */
  contractAddress: Hex;
  /** What the recipient gets. */
  bridgedToken: PrefixedAddress;
  /** The part of `amount` that a chain on the way cannot represent, and that stays with the sender. */
  dust: bigint;
  /** What will arrive, in the destination's decimals. */
  outputAmount: bigint;
  warnings: TransferWarning[];
}

/** The terms on which one token goes from one chain to another. Amounts are in the source's decimals. */
export interface TransferRoute {
  token: PrefixedAddress;
  bridgedToken: PrefixedAddress;
  decimals: number;
  destDecimals: number;
  feeRule: FeeRule;
  /** The least amount that passes, with the fee and the rounding allowed for. */
  minAmount: bigint;
  /** The most that the ledger has room for now. For a withdrawal, that is what was bridged in. */
  capacity: bigint;
  isOpen: boolean;
  isPaused: boolean;
  /** Between two chains other than Ethereum, those two fields speak for all three bridges, and this says what is amiss. */
  obstacle?: string;
}
