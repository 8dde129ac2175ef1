import { Counter, Gauge, Registry } from "prom-client";

const PREFIX = "goliath_bridge_";

/** The Prometheus metrics. Counters are this process's own; gauges are set from the database at each scrape. */
export class Metrics {
  readonly registry = new Registry();

  readonly rpcCalls = this.counter("rpc_calls_total", "JSON-RPC calls", ["chain", "method", "result"]);
  readonly loopFailures = this.counter("loop_failures_total", "Rounds of a loop that failed", ["loop"]);
  readonly rereads = this.counter("rereads_total", "Ranges read again because a log was missing", ["chain"]);
  readonly transactions = this.counter("transactions_total", "The submitter's transactions", ["chain", "event"]);
  readonly gasSpent = this.counter("gas_spent_total", "Gas paid for, in whole coins", ["lane", "coin"]);
  readonly feesEarned = this.counter("fees_earned_total", "Fees of relayed transfers, in whole tokens", [
    "lane",
    "token",
  ]);
  readonly attestations = this.counter("attestations_total", "Requests for a signature", ["attester", "result"]);
  readonly guardEvents = this.counter("guard_events_total", "What the guard has announced", ["event"]);
  readonly httpRequests = this.counter("http_requests_total", "Requests that were answered", ["route", "status"]);

  readonly healthy = this.gauge("healthy", "1 when the health check passes", []);
  readonly leader = this.gauge("leader", "1 on the replica that indexes and submits", []);
  readonly laneHalted = this.gauge("lane_halted", "1 when a lane is stopped", ["lane"]);
  readonly routeStopped = this.gauge("route_stopped", "Routes with a payout that the origin does not explain", [
    "lane",
  ]);
  readonly guardAlarms = this.gauge("guard_alarms", "The guard's standing reasons for a pause", []);
  readonly headBlock = this.gauge("head_block", "The highest block seen", ["chain"]);
  readonly lagBlocks = this.gauge("lag_blocks", "Blocks seen but not yet indexed", ["chain"]);
  readonly openOperations = this.gauge("open_operations", "Unfinished operations", ["lane", "status"]);
  readonly oldestOpen = this.gauge("oldest_open_seconds", "Age of the oldest such operation", ["lane", "status"]);
  readonly overdueOperations = this.gauge("overdue_operations", "Operations that should have arrived", ["lane"]);
  readonly submitterBalance = this.gauge("submitter_balance", "The submitter's balance, in whole coins", ["chain"]);

  private counter<Label extends string>(name: string, help: string, labelNames: Label[]): Counter<Label> {
    return new Counter({ name: PREFIX + name, help, labelNames, registers: [this.registry] });
  }

  private gauge<Label extends string>(name: string, help: string, labelNames: Label[]): Gauge<Label> {
    return new Gauge({ name: PREFIX + name, help, labelNames, registers: [this.registry] });
  }
}
