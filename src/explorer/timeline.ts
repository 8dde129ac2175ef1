// A transfer as the steps that it takes.
import type { Operation, Overview } from "../sdk/api-types";
import type { ChainName } from "../sdk/chains";
import { halted, type Label, payoutsPaused } from "./notices";
import { chainTitle, clockTime, counted, duration, endsOf, secondsBetween } from "./words";

export interface Step {
  kind: "sent" | "confirmations" | "delay" | "via" | "payout" | "arrived";
  state: "done" | "current" | "stuck" | "failed" | "ahead";
  title: string;
  time?: string | null;
  text?: string;
  /** Why it goes no further. */
  reason?: string;
  progress?: { done: number; of: number };
  transaction?: { chain: ChainName; hash: string };
}

/** How the API starts the reason for a payout that the contract keeps back. */
const HELD = /^Held\b:? ?/;

function isHeld({ status, error }: Operation): boolean {
  return status === "DELAYED" && HELD.test(error ?? "");
}

function isReturned({ status, error }: Operation): boolean {
  return status === "EXPIRED" && error?.startsWith("Returned") === true;
}

/** The relayer goes by the chain's clock, which may be ahead of this one. */
function isInDelay({ status, holdUntil, destinationTxHash, via }: Operation, nowMs: number): boolean {
  const isUnsigned = ["CONFIRMING", "AWAITING_RELAY", "DELAYED"].includes(status) && !destinationTxHash && !via?.txHash;
  return isUnsigned && holdUntil !== null && secondsBetween(nowMs, holdUntil) > 0;
}

/** A transfer's status in a word or two. */
export function labelOf(operation: Operation, nowMs: number): Label {
  const { status, error, originConfirmations, requiredConfirmations } = operation;
  if (status === "COMPLETED") return { tone: "good", title: "Completed" };
  if (status === "FAILED") return { tone: "bad", title: "Failed" };
  if (status === "EXPIRED") return { tone: "quiet", title: isReturned(operation) ? "Returned" : "Expired" };
  if (status === "DELAYED") return { tone: "warning", title: isHeld(operation) ? "Held payout" : "Delayed" };
  if (error !== null) return { tone: "warning", title: "Overdue" };
  if (status === "CONFIRMING") {
    return { tone: "moving", title: `Confirming ${originConfirmations}/${requiredConfirmations}` };
  }
  if (isInDelay(operation, nowMs)) return { tone: "moving", title: "Withdrawal delay" };
  return { tone: "moving", title: status === "AWAITING_RELAY" ? "Awaiting payout" : "Paying" };
}

function confirmationStep(operation: Operation): Step {
  const { status, originConfirmations: done, requiredConfirmations: of, timestamps } = operation;
  const text = `${done} of ${counted(of, "confirmation")}`;
  return status === "CONFIRMING"
    ? { kind: "confirmations", state: "current", title: "Confirming", text, progress: { done, of } }
    : { kind: "confirmations", state: "done", title: "Confirmed", text, time: timestamps.finalizedAt };
}

/** The delay runs beside the confirmations, from the transfer's block. */
function delayStep(operation: Operation, until: string, nowMs: number): Step {
  const of = secondsBetween(operation.timestamps.depositedAt ?? until, until);
  const step = { kind: "delay", title: "Withdrawal delay" } as const;
  const rule = `The relayer waits ${duration(of, 2)} before it signs a withdrawal.`;
  const left = Math.min(Math.ceil(secondsBetween(nowMs, until)), of);
  if (!isInDelay(operation, nowMs)) return { ...step, state: "done", text: rule, time: left > 0 ? null : until };
  return { ...step, state: "current", text: `${rule} ${duration(left, 2)} to go.`, progress: { done: of - left, of } };
}

/** A pause or a halt in the way of the leg that is next. The API names these only once the transfer is overdue. */
function obstacleOf(operation: Operation, { chains, halts }: Overview): string | undefined {
  const { via, token } = operation;
  const ends = endsOf(operation);
  const origin = via?.txHash ? "ethereum" : ends.origin;
  const destination = via && !via.txHash ? "ethereum" : ends.destination;
  const halt = halts.find(
    (each) =>
      each.origin === origin && each.destination === destination && (each.scope === "lane" || each.token === token),
  );
  const isPaused = chains.some(({ name, isInboundPaused }) => name === destination && isInboundPaused);
  const notice = halt ? halted(halt) : isPaused ? payoutsPaused(destination) : undefined;
  return notice && `${notice.title}. ${notice.text}`;
}

function sentence(text: string): string {
  return text.replace(/^./, (first) => first.toUpperCase()).replace(/\.?$/, ".");
}

/** The step at which the transfer is with the relayer, or with a chain that is to pay it or send it on. */
function workingStep(step: Step, operation: Operation, overview: Overview, isDue: boolean): Step {
  const { status, error, releaseAt, destinationTxHash: hash } = operation;
  const chain = step.kind === "via" ? "ethereum" : endsOf(operation).destination;
  const seen = { ...step, transaction: hash === null ? undefined : { chain, hash } };
  const reason = error === null ? undefined : sentence(error.replace(HELD, "") || "the contract has kept it back");
  if (status === "FAILED" || status === "EXPIRED") {
    const title = `${isReturned(operation) ? "Sent back from" : "Not paid on"} ${chainTitle(chain)}`;
    return { ...seen, state: "failed", title, reason };
  }
  if (isHeld(operation)) {
    const text = releaseAt && `The delay of this held payout ends on ${clockTime(releaseAt)}.`;
    return {
      ...seen,
      state: "stuck",
      title: `Held payout on ${chainTitle(chain)}`,
      reason: [reason, text].filter(Boolean).join(" "),
    };
  }
  const obstacle = reason ?? (hash === null ? obstacleOf(operation, overview) : undefined);
  if (obstacle !== undefined) return { ...seen, state: "stuck", reason: obstacle };
  if (!isDue) return seen;
  const text =
    hash === null ? "The relayer is signing and submitting it." : "Submitted, and waiting for confirmations.";
  return { ...seen, state: "current", text };
}

export function stepsOf(operation: Operation, overview: Overview, nowMs: number): Step[] {
  const { status, timestamps, holdUntil, via, originTxHash, destinationTxHash } = operation;
  const { origin, destination } = endsOf(operation);
  const doneOn = (chain: ChainName, hash: string | null, time?: string | null): Omit<Step, "kind" | "title"> => ({
    state: "done",
    time,
    transaction: hash === null ? undefined : { chain, hash },
  });
  const [end, isCompleted] = [chainTitle(destination), status === "COMPLETED"];

  const steps: Step[] = [
    { kind: "sent", title: `Sent on ${chainTitle(origin)}`, ...doneOn(origin, originTxHash, timestamps.depositedAt) },
    confirmationStep(operation),
  ];
  if (holdUntil !== null) steps.push(delayStep(operation, holdUntil, nowMs));
  if (via) {
    const progress = via.txHash === null ? ({ state: "ahead" } as const) : doneOn("ethereum", via.txHash);
    steps.push({ kind: "via", title: "Through Ethereum", ...progress });
  }
  if (isCompleted) {
    const arrival = doneOn(destination, destinationTxHash, timestamps.completedAt);
    return [...steps, { kind: "arrived", title: `Arrived on ${end}`, ...arrival }];
  }
  steps.push({ kind: "payout", state: "ahead", title: `Payout on ${end}` });

  const next = steps.findIndex(({ state }) => state === "ahead");
  const isDue = steps.every(({ state }) => state !== "current");
  const working = workingStep(steps[next] as Step, operation, overview, isDue);
  return [...steps.slice(0, next), working, ...(working.state === "failed" ? [] : steps.slice(next + 1))];
}
