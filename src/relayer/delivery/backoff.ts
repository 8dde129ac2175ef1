import type { RelayerConfig } from "../config";
import type { Effort, Operation } from "../model";

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

type Postponement = Pick<Effort, "failures" | "retryAtMs">;

export type Timing = Pick<RelayerConfig, "pollIntervalMs" | "retryAfterMs">;

function waitMs({ status, failures, isCautious }: Operation, { pollIntervalMs, retryAfterMs }: Timing): number {
  if (status !== "DELAYED") return Math.min(pollIntervalMs * 2 ** failures, retryAfterMs);
  // A recipient can pass every simulation and then burn the relayer's gas, so a real failure backs off much further.
  return Math.min(retryAfterMs * 2 ** failures, isCautious ? DAY_MS : retryAfterMs * 16);
}

/** Puts an operation off for longer each time, so that it holds up no other. */
export function postponed(operation: Operation, timing: Timing, nowMs: number): Postponement {
  return { failures: operation.failures + 1, retryAtMs: nowMs + waitMs(operation, timing) };
}

/** Lanes wait while a chain is read again, so a log that no node gives is looked for ever more seldom. */
export function postponedForLog({ failures }: Operation, { pollIntervalMs }: Timing, nowMs: number): Postponement {
  return { failures: failures + 1, retryAtMs: nowMs + Math.min(pollIntervalMs * 2 ** failures, HOUR_MS) };
}
