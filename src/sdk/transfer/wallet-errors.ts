import { BridgeError, ValidationError } from "../../amounts";
import { parseContractError } from "../contract-errors";
import { ContractError, errorChain, fieldOf, printable, TransferError } from "../errors";
import { faultOf, isExecutionFailure } from "../node-faults";

/** EIP-1193's code for a refusal by the user, and ethers' name for it. */
const REJECTION_CODES: unknown[] = [4001, "ACTION_REJECTED"];

/** What a wallet or a node threw, as one of the SDK's errors. */
export function toTypedError(cause: unknown): BridgeError {
  if (cause instanceof BridgeError && cause.code !== "RPC_FAILED") return cause as BridgeError;
  const revert = parseContractError(cause);
  if (revert) return revert;

  if (errorChain(cause).some((error) => REJECTION_CODES.includes(fieldOf(error, "code")))) {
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
  return new TransferError(`The wallet failed: ${reason}`, "WALLET_FAILED", {}, { cause });
}

/** For `.catch`. */
export function rethrowTyped(cause: unknown): never {
  throw toTypedError(cause);
}
