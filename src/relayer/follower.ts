import { laneName } from "../chain/lane-id";
import type { ChainName } from "../sdk/chains";
import type { FollowerConfig } from "./config";
import { type Context, createContext } from "./context";
import { listen, type Server } from "./http/server";
import { Indexer } from "./indexing/indexer";
import { Loop, type Round } from "./loop";
import type { Service, StartOptions } from "./service";
import { JOBS, tracked } from "./stalls";
import { PayoutWatch } from "./watch/payout-watch";
import { haltOnShortfall, type SolvencyVerdict, SolvencyWatch } from "./watch/solvency";
import { checkDeployment } from "./watch/startup";

/** What a relayer, an attester or a guard adds to following the chains. */
export interface Role {
  name: string;
  server: Server;
  /** `examine` runs once, before the server listens. */
  checkup: { examine(): Promise<void>; round: Round };
  /** Rounds that also run as soon as a chain has been read. */
  deliveries: Record<string, Round>;
  /** Other rounds that only the leader runs. */
  chores?: Record<string, Round>;
  /** Default: a shortfall stops the spoke's lanes. */
  onSolvency?: SolvencyVerdict;
}

export type RoleFactory = (context: Context, indexerOf: (chain: ChainName) => Indexer) => Role | Promise<Role>;

function startLoops(
  context: Context,
  { pollIntervalMs }: FollowerConfig,
  indexerOf: (chain: ChainName) => Indexer,
  role: Role,
): Loop[] {
  const { topology, store, log, metrics } = context;
  let isLeader = false;
  const lead = (name: string, round: Round): Loop =>
    new Loop(context, name, pollIntervalMs, async () => isLeader && round());

  const deliveries = Object.entries(role.deliveries).map(([name, round]) => lead(name, round));
  const watches = topology.lanes.map((lane) => {
    const watch = new PayoutWatch(context, indexerOf(lane.origin), indexerOf(lane.destination));
    return lead(`match ${laneName(lane)}`, async () => {
      if (await watch.round()) for (const delivery of deliveries) delivery.wake();
    });
  });
  const loops = [
    ...deliveries,
    ...watches,
    ...topology.chains.map(({ name }) =>
      lead(`index ${name}`, async () => {
        const hasMore = await tracked(context, JOBS.index(name), () => indexerOf(name).poll());
        for (const loop of [...watches, ...deliveries]) loop.wake();
        return hasMore;
      }),
    ),
    ...topology.peersOf("ethereum").map(({ name }) => {
      const watch = new SolvencyWatch(
        context,
        indexerOf("ethereum"),
        indexerOf(name),
        role.onSolvency ?? haltOnShortfall(context),
      );
      return lead(`solvency ${name}`, () => watch.round());
    }),
    lead("checkup", () => role.checkup.round()),
    ...Object.entries(role.chores ?? {}).map(([name, round]) => lead(name, round)),
  ];

  const setLeader = (isHeld: boolean): void => {
    metrics.leader.set(Number(isHeld));
    if (isHeld === isLeader) return;
    isLeader = isHeld;
    log.info(isHeld ? "leading" : "standing by");
    for (const { name } of topology.chains) indexerOf(name).restart();
    for (const loop of loops) loop.wake();
  };
  const election = new Loop(context, "leadership", pollIntervalMs, () =>
    store.leaderLock.hold().then(setLeader, (error: Error) => {
      setLeader(false);
      throw error;
    }),
  );
  return [...loops, election];
}

/** Checks the deployment, then serves, indexes and watches until it is stopped. */
export async function startFollower(
  config: FollowerConfig & { api: { host: string; port: number } },
  createRole: RoleFactory,
  { signal }: StartOptions,
): Promise<Service> {
  const stopping = new AbortController();
  const context = await createContext(config, stopping.signal);
  let [server, loops]: [Server | undefined, Loop[]] = [undefined, []];
  let stopped: Promise<void> | undefined;
  const stop = async (): Promise<void> => {
    stopping.abort();
    await Promise.all([server?.close(), ...loops.map((loop) => loop.stopped)]);
    await context.store.close();
  };

  const giveUp = (): void => stopping.abort();
  signal?.addEventListener("abort", giveUp);
  try {
    signal?.throwIfAborted();
    const indexers = new Map<ChainName, Indexer>();
    const indexerOf = (name: ChainName): Indexer => {
      const indexer = indexers.get(name) ?? new Indexer(context, context.topology.get(name));
      indexers.set(name, indexer);
      return indexer;
    };
    const role = await createRole(context, indexerOf);
    server = role.server;
    await checkDeployment(context);
    await role.checkup.examine();
    signal?.throwIfAborted();
    const url = await listen(server, role.name, config.api);
    context.log.info({ url }, `${role.name} listening`);
    loops = startLoops(context, config, indexerOf, role);
    return { url, stop: () => (stopped ??= stop().then(() => context.log.info("stopped"))) };
  } catch (error) {
    await stop();
    throw error;
  } finally {
    signal?.removeEventListener("abort", giveUp);
  }
}
