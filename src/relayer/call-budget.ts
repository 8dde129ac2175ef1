import { DEFAULT_POLL_MS } from "./config";
import type { Context } from "./context";

/**
 * How many `eth_call`s a minute each repeating job may make of a chain, at the default poll interval. Goliath allows 100
 * in all. An idle relayer runs only the first three, and what is left over is for deliveries.
 */
const CALLS_PER_MINUTE = { routes: 15, checkup: 12, quotes: 10, chasing: 20, pause: 10, payoutGas: 4, stoppedRoute: 3 };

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

  /** A shorter poll interval speeds every job up, until a node shows that it has a rate limit. */
  spend(calls: number): void {
    const { topology, pollIntervalMs } = this.context;
    const isLimited = topology.chains.some(({ rpc }) => rpc.hasRateLimit);
    const pace = Math.max(pollIntervalMs / DEFAULT_POLL_MS, isLimited ? 1 : 0);
    this.dueAtMs = Date.now() + (pace * calls * 60_000) / CALLS_PER_MINUTE[this.job];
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
