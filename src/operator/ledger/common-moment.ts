/**
 * Two chains cannot be read at one instant. If one is read after a payout and the other before the transfer that it
 * pays, sound books show a shortfall. So this finds a block on each at which nothing has arrived before it left.
 */
import type { Departure } from "../../chain/bridge-logs";
import type { Chain, Header } from "../../chain/chain";
import { keyOf } from "../../chain/transfer-key";
import { type BothSides, otherSide, type SideName, SIDES } from "../../deployment/parameters";
import { type BridgeEnd, catchUp } from "../bridge-end";
import type { BridgeLog } from "./bridge-log";
import { type Replay, replay, settlementsAt } from "./replay";

function departuresByKey({ departures, chain }: BridgeLog): Map<string, Departure> {
  return new Map(departures.map((departure) => [keyOf(chain.name, departure.nonce), departure]));
}

/** A payout with no transfer is a forgery only if the origin's node has caught up with the payout's time. */
async function readPastStrays(end: BridgeEnd, origin: BridgeLog, destination: BridgeLog, block: number): Promise<void> {
  const known = departuresByKey(origin);
  const strays = [...settlementsAt(destination, block).values()].filter(({ key }) => !known.has(key));
  // A local node is never behind, and may never mine another block.
  if (strays.length === 0 || end.isLocal) return;
  const { time } = await destination.chain.header(strays.reduce((last, each) => Math.max(last, each.blockNumber), 0));
  const what = `the time of the last payout on ${destination.chain.name}`;
  await catchUp(end, what, async () => (await origin.readToHead()).time > time);
}

/** Moves each block back to before any payout whose transfer lies beyond the other, until there is none. */
function pullBack(logs: BothSides<BridgeLog>, blocks: BothSides<number>): BothSides<number> {
  for (const side of SIDES) {
    const origin = otherSide(side);
    const departures = departuresByKey(logs[origin]);
    const early = [...settlementsAt(logs[side], blocks[side]).values()].find(
      ({ key }) => (departures.get(key)?.blockNumber ?? 0) > blocks[origin],
    );
    if (early) return pullBack(logs, { ...blocks, [side]: early.blockNumber - 1 });
  }
  return blocks;
}

export async function replayBoth(
  ends: BothSides<BridgeEnd>,
  open: (chain: Chain) => BridgeLog,
): Promise<BothSides<Replay>> {
  const logs = { ethereum: open(ends.ethereum.chain), goliath: open(ends.goliath.chain) };
  const readOn = (): Promise<[Header, Header]> => Promise.all([logs.ethereum.readToHead(), logs.goliath.readToHead()]);
  // The first pass may take minutes, and a node keeps the state of recent blocks only. The third looks ahead.
  await readOn();
  const [ethereum, goliath] = await readOn();
  await readOn();
  const newest = { ethereum: ethereum.number, goliath: goliath.number };
  for (const side of SIDES) {
    await readPastStrays(ends[side], logs[side], logs[otherSide(side)], newest[otherSide(side)]);
  }

  const blocks = pullBack(logs, newest);
  const at = async (side: SideName): Promise<Replay> => replay(logs[side], await logs[side].chain.header(blocks[side]));
  return { ethereum: await at("ethereum"), goliath: await at("goliath") };
}
