import { BridgeError, ValidationError } from "../../amounts";
import { parseContractError } from "../contract-errors";
import { ContractError, fieldOf, printable, TransferError } from "../errors";
import { faultOf, isExecutionFailure } from "../node-faults";
import { isRejection, isWrongChain } from "../wallets/refusals";

/** What a wallet or a node threw, as one of the SDK's errors. */
export function toTypedError(cause: unknown): BridgeError {
  if (cause instanceof BridgeError && cause.code !== "RPC_FAILED") return cause as BridgeError;
  const revert = parseContractError(cause);
  if (revert) return revert;

  if (!(cause instanceof BridgeError) && isRejection(cause)) {
    return new TransferError("The request was rejected in the wallet", "USER_REJECTED", {}, { cause });
  }
  if (faultOf(cause) === "insufficient-funds") {
    const message = "The sender has too little of the chain's coin for the transaction's value and gas";
    return new ValidationError(message, "INSUFFICIENT_BALANCE", {}, { cause });
  }
  // The long message of ethers and of viem repeats the request, URL and all.
  const reason = printable(String(fieldOf(cause, "shortMessage") ?? fieldOf(cause, "message") ?? cause));
  if (isExecutionFailure(cause))
    return new ContractError(`The contract reverted: ${reason}`, "CONTRACT_REVERTED", {}, { cause });
  if (cause instanceof BridgeError) return cause as BridgeError;
  if (isWrongChain(cause)) {
    return new TransferError(`The wallet is on another chain: ${reason}`, "WRONG_CHAIN", {}, { cause });
  }
  return new TransferError(`The wallet failed: ${reason}`, "WALLET_FAILED", {}, { cause });
}

/** For `.catch`. */
export function rethrowTyped(cause: unknown): never {
  throw toTypedError(cause);
}
