import { MAX_UINT128 } from "../amounts";
import type { Outcome } from "../chain/bridge-logs";
import type { Effort, Obstacle, Progress, Transfer } from "./model";

type Tracked = Omit<Transfer, "nonce"> & Effort;

/** The other leg of a transfer between two spokes, if the store has it. */
export interface OtherLeg {
  first?: Pick<Transfer, "sender">;
  second?: Progress;
}

const HOLD_REASONS: Record<string, string> = {
  RateLimited:
    "Held: the amount is over the route's rate limit, and will be paid once the limit has room, or after a delay",
  ShortReserve: "Held: the bridge's reserve is too low, and it will be paid once that is funded",
  PayoutFailed: "Held: the recipient or the token refused the payout, which will be tried again",
};

const OBSTACLES: Record<Obstacle, string> = {
  AmbiguousIntent: "The sender's intents name different recipients: bind one of them to this transaction",
  PayoutFails:
    "Paying this recipient makes the whole transaction fail. It will be tried again, and returned to the sender if it keeps failing",
  Predecessor: "This transfer was settled by an earlier bridge contract, whose logs are not indexed here",
  RouteStopped:
    "The route is stopped, because the destination has made a payout that the origin does not explain. The transfer waits until the bridge's owner has settled that",
  SettledByHand: "The bridge's operator has settled this transfer by hand",
  UnbackedReturn: "This returns or forwards a transfer that its origin chain does not show",
  UnreadOrigin: "The transfer's other remote chain has not been read this far, or is not served here",
  UnknownNonce: "The destination has not accepted this route yet",
  RouteClosed: "The route is closed at the destination",
  InvalidAmount: "The destination cannot represent the amount",
  InvalidRecipient: "The destination cannot pay this recipient",
  ExceedsLedger: "The amount is more than the destination's ledger allows for this route",
  Revoked: "The destination's owner has revoked this payout",
};

const NO_INTENT = "No signed intent names a recipient: the sender can still sign one, or it will be returned";

const IDLE = { reason: null, readyTime: 0, destinationTxHash: null, completedTime: null, forwardTxHash: null };

/** Whether an obstacle means that the transfer is none of this bridge's to deliver or return. */
export function isFinalObstacle(obstacle: Obstacle): boolean {
  return obstacle === "Predecessor" || obstacle === "SettledByHand";
}

/** Whether the amount fits no call to the destination. A route whose destination has more decimals can do that. */
function overflows({ output }: Tracked): boolean {
  return output > MAX_UINT128;
}

function withFailure(reason: string, { failure, setback }: Tracked): string {
  const [node, relayer] = [failure && `The node says: ${failure}`, setback && `The last attempt: ${setback}`];
  return [reason, node, relayer].filter(Boolean).join(". ");
}

/** Whether what the destination did with a nonce is this transfer's. Only the destination's log knows a lost intent. */
export function isFaithful(transfer: Tracked, outcome: Outcome, sender = transfer.sender): boolean {
  if (outcome.kind === (transfer.finalChain === null ? "forwarded" : "paid")) return false;
  const recipient = outcome.kind === "returned" ? sender : (transfer.recipient ?? outcome.recipient);
  return (
    outcome.token === transfer.destinationToken && outcome.amount === transfer.output && outcome.recipient === recipient
  );
}

/** Whether a log leaves the nonce as if it had never been used. */
export function freesNonce({ kind }: Outcome): boolean {
  return kind === "voided" || kind === "freed";
}

/** The status never goes back to `CONFIRMING` or `AWAITING_RELAY` for the second leg. */
function progressOnward({ txHash, blockTime }: Outcome, second: Progress | undefined): Progress {
  const forwarded = { ...IDLE, forwardTxHash: txHash, task: blockTime === null ? ("wait" as const) : null };
  if (second === undefined || second.status === "CONFIRMING" || second.status === "AWAITING_RELAY") {
    return { ...forwarded, status: "PROCESSING_DESTINATION" };
  }
  const { status, reason, destinationTxHash, completedTime } = second;
  return { ...forwarded, status, reason, destinationTxHash, completedTime };
}

function progressAtDestination(
  operation: Tracked,
  outcome: Outcome,
  { first, second }: OtherLeg,
): Progress | undefined {
  if (outcome.kind === "forwarded" && isFaithful(operation, outcome)) return progressOnward(outcome, second);
  const seen = { ...IDLE, destinationTxHash: outcome.txHash };
  if (outcome.blockTime === null) return { ...seen, status: "PROCESSING_DESTINATION", task: "wait" };
  if (freesNonce(outcome)) return undefined;
  if (outcome.kind === "retired") {
    return { ...seen, status: "EXPIRED", task: null, reason: "The bridge's owner has retired this transfer's nonce" };
  }
  if (outcome.kind === "returned" && operation.forwardOf !== null && first === undefined) {
    return { ...seen, status: "DELAYED", task: "wait", reason: OBSTACLES.UnreadOrigin };
  }
  if (!isFaithful(operation, outcome, first?.sender)) {
    const reason = "The destination used this transfer's nonce for a different payout";
    // The owner can still void a forged hold, which frees the nonce.
    if (outcome.kind === "held")
      return { ...seen, status: "DELAYED", task: operation.isInFlight ? "wait" : "chase", reason };
    return { ...seen, status: "FAILED", task: null, reason };
  }
  if (outcome.kind === "returned") {
    return { ...seen, status: "EXPIRED", task: null, reason: "Returned to the sender, by a transfer of its own" };
  }
  if (outcome.kind === "paid") return { ...seen, status: "COMPLETED", task: null, completedTime: outcome.blockTime };
  return {
    ...seen,
    status: "DELAYED",
    task: operation.isInFlight ? "wait" : "chase",
    reason: withFailure(HOLD_REASONS[outcome.holdReason ?? ""] ?? "Held", operation),
  };
}

/** An operation's state, given the last thing that the destination logged about it. */
export function progressOf(operation: Tracked, outcome: Outcome | undefined, otherLeg: OtherLeg = {}): Progress {
  if (!operation.isFinal) return { ...IDLE, status: "CONFIRMING", task: "wait" };
  const atDestination = outcome && progressAtDestination(operation, outcome, otherLeg);
  if (atDestination) return atDestination;
  if (operation.awaitsFinality && !operation.isInFlight) return { ...IDLE, status: "CONFIRMING", task: "wait" };

  const { obstacle, isInFlight, recipient, holdEndTime } = operation;
  if (obstacle === "PayoutFails") {
    const reason = withFailure(OBSTACLES[obstacle], operation);
    return { ...IDLE, status: "DELAYED", task: isInFlight ? "wait" : "chase", reason };
  }
  if (isInFlight) return { ...IDLE, status: "PROCESSING_DESTINATION", task: "wait" };
  if (obstacle !== null && isFinalObstacle(obstacle))
    return { ...IDLE, status: "EXPIRED", task: null, reason: OBSTACLES[obstacle] };
  if (overflows(operation)) return { ...IDLE, status: "DELAYED", task: "wait", reason: OBSTACLES.InvalidAmount };
  if (obstacle !== null) return { ...IDLE, status: "DELAYED", task: "chase", reason: OBSTACLES[obstacle] };
  if (recipient === null) return { ...IDLE, status: "DELAYED", task: "chase", reason: NO_INTENT };
  return { ...IDLE, status: "AWAITING_RELAY", task: "deliver", readyTime: holdEndTime ?? 0 };
}
