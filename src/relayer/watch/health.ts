import { getAddress } from "ethers";

import { version } from "../../../package.json";
import type { Chain } from "../../chain/chain";
import { laneName } from "../../chain/lane-id";
import type { ChainHealth, Health } from "../../sdk/api-types";
import type { FollowerConfig } from "../config";
import type { Context } from "../context";
import { HEARTBEAT_MS } from "../indexing/cursor";
import type { Cursor } from "../store/schema";

export const VERSION: string = version;

/** Blocks that indexing may be behind. */
const MAX_LAG = 100;

/** Judges health from the database alone, so that it is quick, and the same on every replica. */
export class HealthCheck {
  /** How long a chain may go without a successful poll. */
  private readonly silenceMs: number;

  constructor(
    private readonly context: Context,
    { pollIntervalMs, rpcTimeoutMs }: FollowerConfig,
  ) {
    this.silenceMs = 5 * pollIntervalMs + 2 * rpcTimeoutMs + HEARTBEAT_MS;
  }

  /** Also sets the metrics' gauges, which show the same facts. */
  async read(): Promise<Health> {
    const { topology, metrics } = this.context;
    const stored = await this.readStore().catch(() => undefined);
    const problems = stored === undefined ? ["The database is not answering"] : [...stored.alerts];

    const chains = topology.chains.map((chain) => {
      const health = this.chainHealth(chain, stored?.cursors.get(chain.name));
      if (stored && !health.connected) problems.push(`${chain.name} has not been read lately`);
      if (health.lag > MAX_LAG) problems.push(`Indexing of ${chain.name} is ${health.lag} blocks behind`);
      metrics.headBlock.set({ chain: chain.name }, health.lastBlock);
      metrics.lagBlocks.set({ chain: chain.name }, health.lag);
      return [chain.name, health] as const;
    });
    metrics.healthy.set(Number(problems.length === 0));
    return {
      status: problems.length === 0 ? "healthy" : "unhealthy",
      version: VERSION,
      chains: Object.fromEntries(chains) as Health["chains"],
      relayer: stored?.relayer ?? { pendingOperations: 0, lastProcessedAt: null },
      problems,
    };
  }

  private async readStore(): Promise<{ alerts: string[]; cursors: Map<string, Cursor>; relayer: Health["relayer"] }> {
    const { store, topology, metrics } = this.context;
    const [alerts, cursors, open, times] = await Promise.all([
      store.alerts.list(),
      store.cursors.all(),
      store.queries.countOpen(),
      Promise.all(topology.chains.map(({ name }) => store.outcomes.latestTime(name))),
    ]);
    for (const lane of topology.lanes.map(laneName)) {
      metrics.laneHalted.set({ lane }, Number(alerts.some(({ haltedLane }) => haltedLane === lane)));
    }
    metrics.openOperations.reset();
    metrics.oldestOpen.reset();
    for (const group of open) {
      const labels = { lane: laneName(group), status: group.status };
      metrics.openOperations.set(labels, group.count);
      metrics.oldestOpen.set(labels, Math.max(Math.floor(Date.now() / 1000) - group.oldestBlockTime, 0));
    }
    const latestTime = Math.max(...times.map((time) => time ?? 0));
    return {
      alerts: alerts.map(({ message }) => message),
      cursors,
      relayer: {
        pendingOperations: open.reduce((sum, { count }) => sum + count, 0),
        lastProcessedAt: latestTime === 0 ? null : new Date(latestTime * 1000).toISOString(),
      },
    };
  }

  private chainHealth({ config }: Chain, cursor: Cursor | undefined): ChainHealth {
    const [lastBlock, lastProcessedBlock] = [cursor?.headBlock ?? 0, Math.max(cursor?.indexedBlock ?? 0, 0)];
    return {
      connected: Date.now() - (cursor?.polledAtMs ?? 0) <= this.silenceMs,
      lastBlock,
      lastProcessedBlock,
      lag: Math.max(lastBlock - lastProcessedBlock, 0),
      chainId: config.chainId,
      bridge: getAddress(config.bridge),
      lastProcessedBlockHash: cursor?.indexedHash ?? null,
    };
  }
}
