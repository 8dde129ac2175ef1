import { getAddress } from "ethers";

import { version } from "../../../package.json";
import type { Chain } from "../../chain/chain";
import { laneName } from "../../chain/lane-id";
import type { ChainHealth, Health } from "../../sdk/api-types";
import type { FollowerConfig } from "../config";
import type { Context } from "../context";
import { isUnderWay } from "../model";
import { STOPPED_ROUTE } from "../store/alerts";
import type { OpenCount } from "../store/operation-queries";
import type { Cursor } from "../store/schema";
import { type Hindrance, isConnected, lagOf, type Situation, SituationReader } from "./hindrances";
import type { OverdueWatch } from "./overdue";

export const VERSION: string = version;

interface Findings {
  cursors: Situation["cursors"];
  relayer: Health["relayer"];
  problems: string[];
  warnings: string[];
}

const NO_DATABASE: Findings = {
  cursors: new Map(),
  relayer: { pendingOperations: 0, lastProcessedAt: null },
  problems: ["The database is not answering"],
  warnings: [],
};

function isProblem({ gravity, lanes }: Hindrance, open: readonly OpenCount[]): boolean {
  if (gravity !== "under way") return gravity === "always";
  return open.some((group) => isUnderWay(group) && lanes.map(laneName).includes(laneName(group)));
}

/** Judges health from the database alone, so that it is quick, and the same on every replica. */
export class HealthCheck {
  private readonly situations: SituationReader;

  /** @param overdue Absent for an attester, which delivers nothing. */
  constructor(
    private readonly context: Context,
    private readonly config: FollowerConfig,
    private readonly overdue?: OverdueWatch,
  ) {
    this.situations = new SituationReader(context, config);
  }

  /** Also sets the metrics' gauges, which show the same facts. */
  async read(): Promise<Health> {
    const { topology, metrics } = this.context;
    const { cursors, relayer, problems, warnings } = await this.examine().catch(() => NO_DATABASE);
    const chains = topology.chains.map((chain) => {
      const health = this.chainHealth(chain, cursors.get(chain.name));
      metrics.headBlock.set({ chain: chain.name }, health.lastBlock);
      metrics.lagBlocks.set({ chain: chain.name }, health.lag);
      return [chain.name, health] as const;
    });
    metrics.healthy.set(Number(problems.length === 0));
    return {
      status: problems.length === 0 ? "healthy" : "unhealthy",
      version: VERSION,
      chains: Object.fromEntries(chains) as Health["chains"],
      relayer,
      problems,
      warnings,
    };
  }

  private async examine(): Promise<Findings> {
    const { store, topology } = this.context;
    const [situation, open, times] = await Promise.all([
      this.situations.read(),
      store.queries.countOpen(),
      Promise.all(topology.chains.map(({ name }) => store.outcomes.latestTime(name))),
    ]);
    this.setGauges(situation, open);
    const { cursors, hindrances } = situation;
    const { problems = [], warnings = [] } = (await this.overdue?.report(situation)) ?? {};
    const latestTime = Math.max(...times.map((time) => time ?? 0));
    return {
      cursors,
      relayer: {
        pendingOperations: open.reduce((sum, { count }) => sum + count, 0),
        lastProcessedAt: latestTime === 0 ? null : new Date(latestTime * 1000).toISOString(),
      },
      problems: [...hindrances.filter((each) => isProblem(each, open)).map(({ message }) => message), ...problems],
      // A transfer that is not indexed yet cannot be seen to be overdue.
      warnings: [
        ...hindrances.filter(({ gravity }) => gravity === "warning").map(({ message }) => message),
        ...warnings,
      ],
    };
  }

  private setGauges({ alerts }: Situation, open: readonly OpenCount[]): void {
    const { topology, metrics } = this.context;
    for (const lane of topology.lanes.map(laneName)) {
      metrics.laneHalted.set({ lane }, Number(alerts.some(({ haltedLane }) => haltedLane === lane)));
      metrics.routeStopped.set(
        { lane },
        alerts.filter(({ name }) => name.startsWith(`${STOPPED_ROUTE}${lane}:`)).length,
      );
    }
    metrics.openOperations.reset();
    metrics.oldestOpen.reset();
    for (const group of open) {
      const labels = { lane: laneName(group), status: group.status };
      metrics.openOperations.set(labels, group.count);
      metrics.oldestOpen.set(labels, Math.max(Math.floor(Date.now() / 1000) - group.oldestBlockTime, 0));
    }
  }

  private chainHealth({ config }: Chain, cursor: Cursor | undefined): ChainHealth {
    return {
      connected: isConnected(cursor, this.config),
      lastBlock: cursor?.headBlock ?? 0,
      lastProcessedBlock: Math.max(cursor?.indexedBlock ?? 0, 0),
      lag: lagOf(cursor),
      chainId: config.chainId,
      bridge: getAddress(config.bridge),
      lastProcessedBlockHash: cursor?.indexedHash ?? null,
    };
  }
}
