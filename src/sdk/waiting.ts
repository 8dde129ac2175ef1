import { quote, ValidationError } from "../amounts/errors";
import { TransferError } from "./errors";

const DEFAULT_TIMEOUT_MS = 2 * 60 * 60 * 1000;

/** `setTimeout` fires at once for a longer delay. */
const MAX_TIMER_MS = 2 ** 31 - 1;

const FIRST_DELAY_MS = 250;
const MAX_DELAY_MS = 5_000;

/** The signals made here, whose reasons pass inwards as they are. A caller's may be another transfer's error. */
const deadlines = new WeakSet<AbortSignal>();

export interface WaitOptions {
  /** Default: two hours, which covers the public bridge's one-hour hold. `Infinity` waits for ever. */
  timeoutMs?: number;
  signal?: AbortSignal;
}

/** Runs `work` with a signal whose reason, once it fires, is a `TransferError`: `TIMEOUT` or `ABORTED`. */
export async function withDeadline<Result>(
  { timeoutMs = DEFAULT_TIMEOUT_MS, signal }: WaitOptions,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  if (typeof timeoutMs !== "number" || !(timeoutMs > 0)) {
    throw new ValidationError(`Invalid timeoutMs ${quote(timeoutMs)}: expected a positive number`, "INVALID_ARGUMENT");
  }
  const controller = new AbortController();
  deadlines.add(controller.signal);
  const abort = (): void => {
    const cause: unknown = signal?.reason;
    controller.abort(signal && deadlines.has(signal) ? cause : new TransferError("Aborted", "ABORTED", {}, { cause }));
  };
  const expire = (): void => controller.abort(new TransferError(`Timed out after ${timeoutMs} ms`, "TIMEOUT"));
  const timer = timeoutMs <= MAX_TIMER_MS ? setTimeout(expire, timeoutMs) : undefined;
  if (signal?.aborted) abort();
  signal?.addEventListener("abort", abort);
  try {
    controller.signal.throwIfAborted();
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  }
}

/** Settles as `promise` does, unless `signal` fires first. The work behind the promise goes on. */
export function abortable<Result>(promise: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason as Error);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    void promise.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

export async function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await abortable(new Promise((resolve) => (timer = setTimeout(resolve, Math.min(ms, MAX_TIMER_MS)))), signal);
  } finally {
    clearTimeout(timer);
  }
}

/** The pause after poll number `attempt`, from 0: short while an answer may be near, and then steady. */
export function backoffMs(attempt: number): number {
  return Math.min(FIRST_DELAY_MS * 1.5 ** attempt, MAX_DELAY_MS);
}
