import type { Operation } from "../api-types";
import { ApiError, printable, TransferError } from "../errors";
import { type WaitOptions, withDeadline } from "../waiting";
import { isTransient } from "./request";
import { pauseAfter } from "./retry";

export interface CompletionOptions extends WaitOptions {
  /** Called whenever the status, the count of confirmations or the reason for a delay changes. */
  onUpdate?: (operation: Operation) => void;
}

export function waitForCompletion(
  getStatus: (signal: AbortSignal) => Promise<Operation>,
  { onUpdate, ...limits }: CompletionOptions,
): Promise<Operation> {
  return withDeadline(limits, async (signal) => {
    let operation: Operation | undefined;
    let failure: ApiError | undefined;
    try {
      for (let attempt = 0; ; attempt++) {
        const answer = await getStatus(signal).catch(keepIfPassing);
        failure = answer instanceof ApiError ? answer : undefined;
        if (!(answer instanceof ApiError)) {
          // The next step often follows a new status closely. Confirmations only tick, so they reset nothing.
          if (answer.status !== operation?.status) attempt = 0;
          if (!operation || progressOf(answer) !== progressOf(operation)) onUpdate?.(answer);
          operation = answer;
          if (operation.status === "COMPLETED") return operation;
          if (operation.status === "FAILED" || operation.status === "EXPIRED") throw ended(operation);
        }
        await pauseAfter(attempt, failure, signal);
      }
    } catch (error) {
      throw error === signal.reason ? stoppedWaiting(error as TransferError, operation, failure) : error;
    }
  });
}

/** A 404 means that the relayer has not indexed the transfer yet, or that a reorg has taken it away for now. */
function keepIfPassing(error: unknown): ApiError {
  // `NOT_FOUND` is this package's API saying that the URL itself is wrong.
  if (!(error instanceof ApiError) || error.code === "NOT_FOUND") throw error;
  if (error.details.status === 404 || isTransient(error)) return error;
  throw error;
}

function progressOf({ status, originConfirmations, requiredConfirmations, error }: Operation): string {
  return `${status} ${Math.min(originConfirmations, requiredConfirmations)} ${error}`;
}

function ended(operation: Operation): TransferError {
  const { status, error, originTxHash } = operation;
  const code = status === "FAILED" ? "OPERATION_FAILED" : "OPERATION_EXPIRED";
  const message = printable(`The transfer is ${status}: ${error ?? "the API gave no reason"}`);
  return new TransferError(message, code, { originTxHash, operation });
}

function stoppedWaiting(
  { message, code, cause }: TransferError,
  operation?: Operation,
  failure?: ApiError,
): TransferError {
  const state = operation && `the transfer is ${operation.status}${operation.error ? ` (${operation.error})` : ""}`;
  const last = failure?.message ?? printable(state ?? "the API has not answered yet");
  const details = { originTxHash: operation?.originTxHash, operation };
  return new TransferError(`${message}: ${last}`, code, details, { cause: cause ?? failure });
}
