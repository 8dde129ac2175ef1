import { type LaneId, laneName } from "../../chain/lane-id";
import type { ChainName } from "../../sdk/chains";
import type { FollowerConfig } from "../config";
import type { Context } from "../context";
import { HEARTBEAT_MS, isCaughtUp } from "../indexing/cursor";
import { JOBS } from "../stalls";
import type { Alert, Cursor, Stall } from "../store/schema";
import { WriteTrial } from "./write-trial";

/** Blocks that indexing may be behind. */
const MAX_LAG = 100;

/** Something that keeps transfers waiting. */
export interface Hindrance {
  message: string;
  lanes: readonly LaneId[];
  /**
   * When it makes the service unhealthy: always, while one of its lanes has a transfer under way, or only through the
   * transfers that it makes overdue. A warning is of the last kind, but health shows it at once.
   */
  gravity: "always" | "under way" | "overdue" | "warning";
}

/** What the database says of the service. */
export interface Situation {
  alerts: Alert[];
  cursors: ReadonlyMap<ChainName, Cursor>;
  hindrances: Hindrance[];
}

/** Whether a chain has had a successful poll lately. */
export function isConnected(cursor: Cursor | undefined, { pollIntervalMs, rpcTimeoutMs }: FollowerConfig): boolean {
  return Date.now() - (cursor?.polledAtMs ?? 0) <= 5 * pollIntervalMs + 2 * rpcTimeoutMs + HEARTBEAT_MS;
}

export function lagOf(cursor: Cursor | undefined): number {
  return Math.max((cursor?.headBlock ?? 0) - Math.max(cursor?.indexedBlock ?? 0, 0), 0);
}

function ofIndexing(
  chain: ChainName,
  cursor: Cursor | undefined,
  stall: Stall | undefined,
  config: FollowerConfig,
): Omit<Hindrance, "lanes">[] {
  const [lag, why] = [lagOf(cursor), stall ? `: ${stall.message}` : ""];
  const grave = [
    ...(isConnected(cursor, config) ? [] : [`${chain} has not been read lately${why}`]),
    ...(lag > MAX_LAG ? [`Indexing of ${chain} is ${lag} blocks behind`] : []),
  ];
  if (grave.length > 0) return grave.map((message) => ({ message, gravity: "always" }));
  return stall || !isCaughtUp(cursor) ? [{ message: `Indexing of ${chain} is behind${why}`, gravity: "warning" }] : [];
}

function ofStall(stall: Stall | undefined, lanes: readonly LaneId[]): Hindrance[] {
  return stall ? [{ message: stall.message, lanes, gravity: stall.isUrgent ? "under way" : "overdue" }] : [];
}

/** An alert's name says which lane it is about, or ends in the chain that it keeps from paying. */
function concerns({ name }: Alert, lane: LaneId): boolean {
  return name.includes(laneName(lane)) || name.endsWith(`:${lane.destination}`);
}

/** Gathers everything that keeps transfers waiting, from wherever it is written down. */
export class SituationReader {
  private readonly trial: WriteTrial;

  constructor(
    private readonly context: Context,
    private readonly config: FollowerConfig,
  ) {
    this.trial = new WriteTrial(context);
  }

  async read(): Promise<Situation> {
    const { config, context } = this;
    const { store, topology } = context;
    const [alerts, cursors, stalls] = await Promise.all([store.alerts.list(), store.cursors.all(), store.stalls.all()]);
    const hindrances: Hindrance[] = alerts.map((alert) => ({
      message: alert.message,
      lanes: topology.lanes.filter((lane) => concerns(alert, lane)),
      gravity: "always",
    }));
    const isSilent = topology.chains.some(({ name }) => !isConnected(cursors.get(name), config));
    const unwritable = isSilent ? await this.trial.run() : undefined;
    if (unwritable !== undefined) hindrances.push({ message: unwritable, lanes: topology.lanes, gravity: "always" });

    for (const { name } of topology.chains) {
      const inbound = topology.lanes.filter(({ destination }) => destination === name);
      const lanes = [...inbound, ...topology.lanes.filter(({ origin }) => origin === name)];
      hindrances.push(
        ...ofIndexing(name, cursors.get(name), stalls.get(JOBS.index(name)), config).map((each) => ({
          ...each,
          lanes,
        })),
        ...ofStall(stalls.get(JOBS.submit(name)), inbound),
        ...ofStall(stalls.get(JOBS.settle(name)), inbound),
        ...inbound.flatMap((lane) => ofStall(stalls.get(JOBS.batch(lane)), [lane])),
      );
    }
    return { alerts, cursors, hindrances };
  }
}
