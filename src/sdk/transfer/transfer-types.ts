import type { Hex } from "../../amounts";
import type { Operation } from "../api-types";
import type { TransferTicket } from "../following/ticket";
import type { TransferInput, TransferParams, ValidatedTransfer } from "../validation/validation-types";
import type { WaitOptions } from "../waiting";

// Signers are described by shape, so that they may come from any copy of ethers or viem, as ESM or as CommonJS.

/** An ethers 6 `Signer`. One with no provider sends through the network's node. */
export interface EthersSigner {
  provider: object | null;
  getAddress(): Promise<string>;
  sendTransaction(transaction: never): Promise<{ hash: string }>;
}

/** An EIP-1193 provider, such as `window.ethereum`, or a viem client, such as wagmi's `getConnectorClient` gives. */
export interface RequestSigner {
  request(args: never): Promise<unknown>;
}

export type TransferSigner = EthersSigner | RequestSigner;

export type TransferProgress =
  | { step: "validated"; validated: ValidatedTransfer }
  /** The wallet is about to be asked to approve `amount`. Zero resets an allowance that the token will not change. */
  | { step: "approving"; amount: bigint }
  | { step: "approved"; amount: bigint; txHash: Hex }
  /** The wallet is about to be asked to sign the XCN intent. */
  | { step: "signing" }
  /** The wallet is about to be asked to send the transfer. The ticket finds it if the page closes during the prompt. */
  | { step: "sending"; ticket: TransferTicket }
  /** Keep this, or its ticket, for `resume`. The hash is whatever the wallet answered, which may be a proposal's id. */
  | { step: "sent"; originTxHash: Hex; ticket: TransferTicket }
  /** The hash is that of the transaction that holds the transfer. */
  | { step: "mined"; originTxHash: Hex; transferId?: Hex }
  | { step: "relaying"; operation: Operation }
  | { step: "completed"; operation: Operation };

export type Report = (progress: TransferProgress) => void;

export interface SendOptions extends Omit<TransferInput, "sender">, WaitOptions {
  signer: TransferSigner;
  /** Default: the signer's account, or the one that its wallet shows. */
  sender?: string;
  /** What to approve when the allowance is too low. Default: `"exact"`. */
  approval?: "exact" | "max";
  /** Withdraws native XCN by a signed intent and a plain transfer, which is always so on the public bridge. */
  useIntent?: boolean;
  /** Whether to ask a wallet that is on another chain to switch. Default: true. */
  switchChain?: boolean;
  /** Whether to send the approval and the transfer as one batch (EIP-5792) where the wallet can. Default: true. */
  batch?: boolean;
  /** Says that someone else pays the account's gas, so that its coin is not checked for that. */
  isGasSponsored?: boolean;
  /** Takes the wallet's chain id for proof that it sends to this network, without comparing a block's hash. */
  trustWalletNode?: boolean;
  onProgress?: (progress: TransferProgress) => void;
}

/** `SendOptions` with every address written as `prefix:0x...`. */
export interface TransferOptions extends SendOptions {
  token: TransferParams["token"];
  sender?: TransferParams["sender"];
  recipient: TransferParams["recipient"];
}

/** A ticket, anything that has one (a step, or an error's `details`), the JSON of either, or only a transaction's hash. */
export type Resumable = TransferTicket | { ticket: TransferTicket } | { originTxHash: string } | string;

export interface ResumeOptions extends WaitOptions {
  /** Never prompted. It is asked about a batch, whose failure may otherwise show only as a time-out. */
  signer?: TransferSigner;
  onProgress?: (progress: TransferProgress) => void;
}

export interface ResumeResult {
  /** The transaction that holds the transfer. */
  originTxHash: Hex;
  /** The `depositId` or `withdrawId`. The public bridge's XCN withdrawals have none. */
  transferId?: Hex;
  /** Its status is `COMPLETED`. */
  operation: Operation;
}

export interface TransferResult extends ResumeResult {
  validated: ValidatedTransfer;
}
