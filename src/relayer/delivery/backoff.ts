import type { RelayerConfig } from "../config";
import type { Effort, Operation } from "../model";

const DAY_MS = 86_400_000;

export type Timing = Pick<RelayerConfig, "pollIntervalMs" | "retryAfterMs">;

function waitMs({ status, failures, isCautious }: Operation, { pollIntervalMs, retryAfterMs }: Timing): number {
  if (status !== "DELAYED") return Math.min(pollIntervalMs * 2 ** failures, retryAfterMs);
  // A recipient can pass every simulation and then burn the relayer's gas, so a real failure backs off much further.
  return Math.min(retryAfterMs * 2 ** failures, isCautious ? DAY_MS : retryAfterMs * 16);
}

/** Puts an operation off for longer each time, so that it holds up no other. */
export function postponed(operation: Operation, timing: Timing, nowMs: number): Pick<Effort, "failures" | "retryAtMs"> {
  return { failures: operation.failures + 1, retryAtMs: nowMs + waitMs(operation, timing) };
}
