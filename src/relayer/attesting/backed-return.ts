import type { Operation } from "../model";
import type { OperationQueries } from "../store/operation-queries";

/**
 * Whether a transfer is no return, or gives a real transfer back to its sender. A return takes no funds where it
 * starts, so one that stolen keys made up must not be paid, even after those keys have been replaced.
 */
export async function isBacked(queries: OperationQueries, operation: Operation): Promise<boolean> {
  if (operation.returnOf === null) return true;
  const returned = await queries.byKey(operation.returnOf);
  return (
    returned?.isFinal === true &&
    returned.destination === operation.origin &&
    returned.destinationToken === operation.token &&
    returned.output === operation.gross &&
    returned.sender === operation.recipient
  );
}
