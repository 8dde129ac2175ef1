import { ApiError } from "../http/api-error";
import { fits } from "../intents/matching";
import type { Operation } from "../model";
import { clockOf } from "../store/cursors";
import type { Intent } from "../store/schema";
import type { Records } from "../store/store";

export interface Binding {
  intentId: string;
  senderAddress: string;
  originTxHash: string;
}

/**
 * Whether other intents account for a transaction. Only the sender's own count, so that a stranger's bind blocks
 * nothing. A smart account's transaction can hold several transfers, and each may have its intent.
 */
async function isTaken({ intents }: Records, intent: Intent, txHash: string, transfers: Operation[]): Promise<boolean> {
  const unused = await intents.unusedOf(intent.sender);
  const rivals = unused.filter(({ id, boundTxHash }) => boundTxHash === txHash && id !== intent.id);
  if (transfers.length === 0) return rivals.length > 0;
  return transfers.every((transfer) => transfer.recipient !== null || rivals.some((rival) => fits(rival, transfer)));
}

/** Notes which transaction an intent is meant for. It may not be mined yet, and a repeat is harmless. */
export async function bindOrigin(records: Records, binding: Binding): Promise<void> {
  const { intentId, senderAddress: sender, originTxHash: txHash } = binding;
  const { intents, queries, cursors } = records;
  const intent = await intents.by("id", intentId);
  if (intent === undefined) throw new ApiError("INTENT_NOT_FOUND", "intentId: there is no such intent");
  if (intent.sender !== sender) throw new ApiError("SENDER_MISMATCH", "senderAddress: it is not the intent's sender");

  const transfers = await queries.byTxHash(txHash);
  if (intent.boundTxHash === txHash || transfers.some(({ key }) => key === intent.operationKey)) return;
  if (intent.boundTxHash !== null) {
    throw new ApiError("INTENT_ALREADY_BOUND", "The intent is bound to another transaction");
  }
  if (intent.operationKey !== null) throw new ApiError("INTENT_NOT_PENDING", "The intent has paid another transaction");
  if (intent.deadline < clockOf(await cursors.get("goliath")) && !transfers.some((each) => fits(intent, each))) {
    throw new ApiError("INTENT_EXPIRED", "The intent's deadline has passed: sign a new one");
  }
  const own = transfers.filter((transfer) => transfer.sender === sender);
  if (transfers.length > 0 && own.length === 0) {
    throw new ApiError("SENDER_MISMATCH", "originTxHash: the transfer in it is someone else's");
  }
  if (await isTaken(records, intent, txHash, own)) {
    throw new ApiError("DUPLICATE_ORIGIN_TX", "originTxHash: it already belongs to another intent");
  }
  // If another replica has bound it in the meantime, the checks above now have the answer.
  if (!(await intents.bind(intentId, txHash))) await bindOrigin(records, binding);
}
