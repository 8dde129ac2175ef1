/**
 * Several chains cannot be read at one instant. If one is read after a payout and another before the transfer that it
 * pays, sound books show a shortfall. So this finds a block on each at which nothing has arrived before it left.
 */
import type { Chain } from "../../chain/chain";
import { keyOf, originOfKey } from "../../chain/transfer-key";
import { catchUp } from "../bridge-end";
import type { DeployedBridges } from "../deployed-bridges";
import type { BridgeLog } from "./bridge-log";
import { History } from "./history";
import { type Replay, replay, upTo } from "./replay";
import { type Use, usesOf } from "./uses";

/** A chain's log, and the block at which it will be replayed. */
interface Reading {
  log: BridgeLog;
  block: number;
}

function blocksOfDepartures({ departures, chain }: BridgeLog): Map<string, number> {
  return new Map(departures.map(({ nonce, blockNumber }) => [keyOf(chain.name, nonce), blockNumber]));
}

function usesFrom({ log: origin }: Reading, { log, block }: Reading): Use[] {
  const { standing } = usesOf(upTo(block, log.arrivals));
  return [...standing.values()].filter(({ key }) => originOfKey(key) === origin.chain.name);
}

/** A payout with no transfer is a forgery only if the origin's node has caught up with the payout's time. */
async function readPastStrays(bridges: DeployedBridges, origin: Reading, destination: Reading): Promise<void> {
  const known = blocksOfDepartures(origin.log);
  const strays = usesFrom(origin, destination).filter(({ key }) => !known.has(key));
  if (strays.length === 0) return;
  const { chain } = destination.log;
  const { time } = await chain.header(strays.reduce((last, each) => Math.max(last, each.blockNumber), 0));
  const what = `the time of the last payout on ${chain.name}`;
  await catchUp(
    bridges.endpointOf(origin.log.chain.name),
    what,
    async () => (await origin.log.readToHead()).time > time,
  );
}

/** Moves each block back to before any payout whose transfer lies beyond its origin's block, until there is none. */
function pullBack(lanes: [origin: Reading, destination: Reading][]): void {
  for (const [origin, destination] of lanes) {
    const leftIn = blocksOfDepartures(origin.log);
    const early = usesFrom(origin, destination).find(({ key }) => (leftIn.get(key) ?? 0) > origin.block);
    if (early === undefined) continue;
    destination.block = early.blockNumber - 1;
    return pullBack(lanes);
  }
}

/** Replays a bridge at its chain's newest block. */
export async function replayLatest(log: BridgeLog): Promise<Replay> {
  // The first pass may take minutes, and a node keeps the state of recent blocks only.
  await log.readToHead();
  return replay(log, await log.readToHead());
}

/** What every chain of the deployment has logged, with the logs of any `predecessors`. */
export async function readHistory(
  bridges: DeployedBridges,
  open: (chain: Chain) => BridgeLog,
  predecessors: Chain[] = [],
): Promise<History> {
  const { isLocal } = await bridges.endOn("ethereum");
  const earlier = await Promise.all(predecessors.map((chain) => replayLatest(open(chain))));
  const logs = bridges.topology.chains.map(open);
  const readOn = (): Promise<Reading[]> =>
    Promise.all(logs.map(async (log) => ({ log, block: (await log.readToHead()).number })));
  // The first pass is the long one, the second gives the blocks, and the third looks ahead.
  await readOn();
  const readings = await readOn();
  await readOn();

  const lanes = readings.flatMap((origin) => readings.map((destination): [Reading, Reading] => [origin, destination]));
  // A local node is never behind, and may never mine another block.
  if (!isLocal) for (const lane of lanes) await readPastStrays(bridges, ...lane);
  pullBack(lanes);

  const replays = await Promise.all(readings.map(async ({ log, block }) => replay(log, await log.chain.header(block))));
  return new History(
    replays.map((current) => ({ current, predecessors: earlier.filter(({ name }) => name === current.name) })),
  );
}
