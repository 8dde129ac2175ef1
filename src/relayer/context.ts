import { type Logger, pino } from "pino";

import { type LaneId, laneName } from "../chain/lane-id";
import { Symbols } from "../chain/symbols";
import { Topology } from "../chain/topology";
import type { FollowerConfig } from "./config";
import { Metrics } from "./metrics";
import { Store } from "./store/store";

/** What every part of a running relayer or attester is given. */
export interface Context {
  topology: Topology;
  symbols: Symbols;
  store: Store;
  log: Logger;
  metrics: Metrics;
  pollIntervalMs: number;
  /** Aborted when the service stops. */
  signal: AbortSignal;
}

export async function createContext(config: FollowerConfig, signal: AbortSignal): Promise<Context> {
  const log = pino({
    level: config.logLevel,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  });
  const metrics = new Metrics();
  const topology = new Topology(config, {
    signal,
    failsWhileLimited: true,
    onCall: (chain, method, isOk) => metrics.rpcCalls.inc({ chain, method, result: isOk ? "ok" : "error" }),
  });
  const symbols = new Symbols(config.deployment, topology);
  const { pollIntervalMs } = config;
  return { topology, symbols, log, metrics, pollIntervalMs, signal, store: await Store.open(config.database) };
}

/** Stops lanes until an operator has looked. */
export async function halt({ store, log }: Context, lanes: readonly LaneId[], reason: string): Promise<void> {
  for (const lane of lanes) {
    const isNews = await store.write(({ alerts }) => alerts.halt(lane, reason));
    if (isNews) log.error({ lane: laneName(lane), reason }, "lane stopped");
  }
}
