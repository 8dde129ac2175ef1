import { DEFAULT_POLL_MS } from "./config";
import type { Context } from "./context";

/**
 * How many `eth_call`s a minute each repeating job may make of a chain, at the default poll interval. Goliath allows 100
 * in all. An idle relayer runs only the first four, and what is left over is for deliveries.
 */
const CALLS_PER_MINUTE = {
  routes: 15,
  checkup: 12,
  quotes: 10,
  idleBacking: 2,
  backing: 8,
  chasing: 20,
  pause: 10,
  payoutGas: 4,
  stoppedRoute: 3,
  // Only while the API is asked.
  quotedPause: 4,
  withdrawable: 4,
  recipients: 4,
  requests: 16,
  // Of code and balances, for which Goliath's limit is 800.
  lookups: 400,
};

/** Spaces out a repeating job by what it costs, so that more routes or more stuck transfers only make it slower. */
export class CallBudget {
  private dueAtMs = 0;

  constructor(
    private readonly context: Pick<Context, "topology" | "pollIntervalMs">,
    private readonly job: keyof typeof CALLS_PER_MINUTE,
  ) {}

  get isDue(): boolean {
    return Date.now() >= this.dueAtMs;
  }

  /** For a job that others start, and which a long poll interval should therefore not slow down. */
  get callsPerMinute(): number {
    return CALLS_PER_MINUTE[this.job] / Math.min(this.pace, 1);
  }

  spend(calls: number): void {
    this.dueAtMs = Date.now() + (this.pace * calls * 60_000) / CALLS_PER_MINUTE[this.job];
  }

  /** A shorter poll interval speeds every job up, until a node shows that it has a rate limit. */
  private get pace(): number {
    const { topology, pollIntervalMs } = this.context;
    const isLimited = topology.chains.some(({ rpc }) => rpc.hasRateLimit);
    return Math.max(pollIntervalMs / DEFAULT_POLL_MS, isLimited ? 1 : 0);
  }
}

/** Something that seldom changes, read no more often than its budget allows. While the node is down, the last answer. */
export class BudgetedReading<Value> {
  private last: Promise<Value> | undefined;
  private isReading = false;

  constructor(
    private readonly budget: CallBudget,
    private readonly read: () => Promise<{ value: Value; calls: number }>,
  ) {}

  get(): Promise<Value> {
    const { last } = this;
    if (last && (this.isReading || !this.budget.isDue)) return last;
    this.isReading = true;
    return (this.last = this.read()
      .then(
        ({ value, calls }) => (this.budget.spend(calls), value),
        (error: Error) => (this.budget.spend(1), last ?? Promise.reject(error)),
      )
      .finally(() => (this.isReading = false)));
  }
}
