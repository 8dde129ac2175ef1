import { setTimeout as sleep } from "node:timers/promises";

import { getAddress } from "ethers";

import { version } from "../../../package.json";
import type { Chain } from "../../chain/chain";
import { laneName } from "../../chain/lane-id";
import type { ChainHealth, Health } from "../../sdk/api-types";
import type { FollowerConfig } from "../config";
import type { Context } from "../context";
import { isUnderWay } from "../model";
import { publicWords } from "../stalls";
import { STOPPED_ROUTE } from "../store/alerts";
import type { OpenCount } from "../store/operation-queries";
import type { Cursor } from "../store/schema";
import { type Hindrance, isConnected, lagOf, readSituation, type Situation } from "./hindrances";
import type { OverdueWatch } from "./overdue";

export const VERSION: string = version;

/** How long an answer waits for a trial write. */
const TRIAL_WAIT_MS = 500;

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
  private trial: { problems: Promise<string[]>; endedAtMs: number } | undefined;

  /** @param overdue Absent for an attester, which delivers nothing. */
  constructor(
    private readonly context: Context,
    private readonly config: FollowerConfig,
    private readonly overdue?: OverdueWatch,
  ) {}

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
      readSituation(this.context, this.config),
      store.queries.countOpen(),
      Promise.all(topology.chains.map(({ name }) => store.outcomes.latestTime(name))),
    ]);
    this.setGauges(situation, open);
    const { cursors, hindrances } = situation;
    const { problems = [], warnings = [] } = (await this.overdue?.report(situation)) ?? {};
    const isSilent = topology.chains.some(({ name }) => !isConnected(cursors.get(name), this.config));
    const latestTime = Math.max(...times.map((time) => time ?? 0));
    return {
      cursors,
      relayer: {
        pendingOperations: open.reduce((sum, { count }) => sum + count, 0),
        lastProcessedAt: latestTime === 0 ? null : new Date(latestTime * 1000).toISOString(),
      },
      problems: [
        ...(isSilent ? await this.tryWriting() : []),
        ...hindrances.filter((each) => isProblem(each, open)).map(({ message }) => message),
        ...problems,
      ],
      // A transfer that is not indexed yet cannot be seen to be overdue.
      warnings: [
        ...hindrances.filter(({ gravity }) => gravity === "warning").map(({ message }) => message),
        ...warnings,
      ],
    };
  }

  /**
   * A database that takes no writes, as on a full disk, cannot hold the reason, and shows only as a chain that is not
   * read. So whichever replica is asked then tries a write of its own, at most once a poll.
   */
  private tryWriting(): Promise<string[]> {
    if (this.trial === undefined || Date.now() - this.trial.endedAtMs >= this.config.pollIntervalMs) {
      const written = this.context.store.write(async ({ stalls }) => {
        await stalls.save({ job: "trial", message: `${Date.now()}`, isUrgent: false });
        await stalls.remove("trial");
      });
      const problems = written
        .then(
          () => [],
          (error: unknown) => [`The database cannot be written to: ${publicWords(error)}`],
        )
        .finally(() => (trial.endedAtMs = Date.now()));
      const trial = (this.trial = { problems, endedAtMs: Infinity });
    }
    return Promise.race([this.trial.problems, sleep(TRIAL_WAIT_MS, [], { ref: false })]);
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
