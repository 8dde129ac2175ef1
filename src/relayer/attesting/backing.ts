import type { Operation } from "../model";
import type { OperationQueries } from "../store/operation-queries";

/**
 * Whether a transfer goes back to a user's own transaction. A return and a second leg take no funds where they start,
 * so one that stolen keys made up must not be paid, even after those keys have been replaced.
 */
export async function isBacked(queries: OperationQueries, operation: Operation): Promise<boolean> {
  const sourceKey = operation.returnOf ?? operation.forwardOf;
  if (sourceKey === null) return true;
  const source = await queries.byKey(sourceKey);
  const isSameFunds =
    source?.isFinal === true &&
    source.destination === operation.origin &&
    source.destinationToken === operation.token &&
    source.output === operation.gross;
  // Once the owner has freed a nonce that a forgery used, a real transfer may take it, and must not back the forgery.
  const settledIn = operation.forwardOf === null ? source?.destinationTxHash : source?.forwardTxHash;
  if (!isSameFunds || settledIn !== operation.txHash) return false;

  if (operation.forwardOf !== null) {
    const isSameOrder = source.finalChain === operation.destination && source.recipient === operation.recipient;
    return isSameOrder && isBacked(queries, source);
  }
  // A return is never returned, which also ends this recursion after four legs.
  const first = await queries.firstLegOf(source);
  const isToSender =
    first?.returnOf === null &&
    first.sender === operation.recipient &&
    first.origin === (operation.finalChain ?? operation.destination);
  return isToSender && isBacked(queries, source);
}
