import type { ChainKind } from "../chains";
import type { BaseUnits, TransferRoute, TransferWarning } from "../validation/validation-types";

export interface RouteQuery {
  /** A symbol such as `USDC`, or an address on the source chain. */
  token: string;
  sourceChain: ChainKind;
  destChain: ChainKind;
}

/** It can be spread into any call that takes a token and its chains. */
export interface ListedRoute extends TransferRoute {
  symbol: string;
  sourceChain: ChainKind;
  destChain: ChainKind;
}

export interface QuoteQuery extends RouteQuery {
  /** Includes the fee. */
  amount: BaseUnits;
  /** With it, the gas allows for the approvals that this account needs. Without it, for one. */
  sender?: string;
  /** With it, the warnings cover the recipient. */
  recipient?: string;
}

export interface TransferQuote {
  route: TransferRoute;
  /** In the source's decimals, out of the amount. */
  fee: bigint;
  /** The part of the amount that cannot cross, and stays with the sender. */
  dust: bigint;
  /** What will arrive, in the destination's decimals. */
  outputAmount: bigint;
  /** On the source chain, for the transfer and its approvals. The sender pays none on the destination. */
  gas: {
    units: bigint;
    /** At today's price, in the source's coin with 18 decimals. */
    costRpc: bigint;
    approvals: number;
  };
  /** From the transfer's block to its arrival, if no warning applies. */
  estimatedSeconds: number;
  warnings: TransferWarning[];
}

export interface MaxAmountQuery extends RouteQuery {
  sender: string;
  /** Says that someone else pays the account's gas, so that none is set aside. */
  isGasSponsored?: boolean;
}
