import type { CallBudget } from "../call-budget";
import { TooManyRequests } from "../http/api-error";

const WINDOW_MS = 60_000;

/**
 * The calls to a node that strangers' requests may cause, so that no flood uses up the node's rate limit and stops
 * deliveries. A client is served only while it has had fewer than are left, so a few clients cannot take them all either.
 */
export class CallAllowance {
  /** Those of the last minute, oldest first. */
  private calls: { client: string; atMs: number }[] = [];

  constructor(private readonly budget: Pick<CallBudget, "callsPerMinute">) {}

  /** Takes a call for a client, and says whether there was one. */
  tryTake(client: string, nowMs = Date.now()): boolean {
    this.calls = this.calls.filter(({ atMs }) => nowMs - atMs < WINDOW_MS);
    const own = this.calls.filter((call) => call.client === client).length;
    if (own >= this.budget.callsPerMinute - this.calls.length) return false;
    this.calls.push({ client, atMs: nowMs });
    return true;
  }

  /** Takes calls for a client, or refuses its request. */
  take(client: string, calls = 1): void {
    if (Array.from({ length: calls }).every(() => this.tryTake(client))) return;
    const waitMs = (this.calls[0]?.atMs ?? 0) + WINDOW_MS - Date.now();
    throw new TooManyRequests("Too many requests that need a call to Goliath", waitMs);
  }
}
