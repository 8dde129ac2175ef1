import type { Hex } from "../../amounts";
import type { Operation } from "../api-types";
import type { TransferParams, ValidatedTransfer } from "../validation/validation-types";
import type { WaitOptions } from "../waiting";

// Signers are described by shape, so that they may come from any copy of ethers or viem, as ESM or as CommonJS.

/** An ethers 6 `Signer`. One with no provider is connected to the network's node. */
export interface EthersSigner {
  provider: object | null;
  getAddress(): Promise<string>;
  sendTransaction(transaction: never): Promise<{ hash: string }>;
}

/** An EIP-1193 provider, such as `window.ethereum`, or a viem `WalletClient`. */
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
  /** The wallet is about to be asked to send the transfer. */
  | { step: "sending" }
  /** Keep the hash: with it, `api.waitForCompletion` resumes the wait. */
  | { step: "sent"; originTxHash: Hex }
  /** The hash differs from the one sent if the wallet sped the transaction up. */
  | { step: "mined"; originTxHash: Hex; transferId?: Hex }
  | { step: "relaying"; operation: Operation }
  | { step: "completed"; operation: Operation };

export interface TransferOptions extends Omit<TransferParams, "sender">, WaitOptions {
  /** On the token's chain. */
  signer: TransferSigner;
  /** Default: the signer's account, or its first. */
  sender?: TransferParams["sender"];
  /** What to approve when the allowance is too low. Default: `"exact"`. */
  approval?: "exact" | "max";
  /** Withdraws native XCN by a signed intent and a plain transfer, which is always so on the public bridge. */
  useIntent?: boolean;
  onProgress?: (progress: TransferProgress) => void;
}

export interface TransferResult {
  validated: ValidatedTransfer;
  originTxHash: Hex;
  /** The `depositId` or `withdrawId`. The public bridge's XCN withdrawals have none. */
  transferId?: Hex;
  /** Its status is `COMPLETED`. */
  operation: Operation;
}
