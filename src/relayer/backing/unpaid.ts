import type { LaneId } from "../../chain/lane-id";
import type { ChainName } from "../../sdk/chains";
import type { Operation } from "../model";
import { freesNonce } from "../progress";
import { chunksOf } from "../store/schema";
import type { Records } from "../store/store";
import type { BridgeReading } from "./bridge-reading";

/** The most that one query finds, so that neither a long history nor a backlog makes a snapshot dearer. */
export const MAX_LEGS = 1_000;

/**
 * A leg whose money is not at rest, at the blocks that were read. No two chains can be read at one instant, so a leg can
 * also be `early`: paid by its destination's block, though sent after its origin's.
 */
export interface UnpaidLeg {
  leg: Operation;
  state: "in flight" | "held" | "early";
}

type Blocks = ReadonlyMap<ChainName, Pick<BridgeReading, "block" | "routes">>;

/** The legs that are unfinished now, and those that have left or arrived since the blocks. All others were at rest. */
async function candidates(
  { queries, outcomes }: Records,
  lanes: readonly LaneId[],
  blocks: Blocks,
): Promise<string[][]> {
  const found: string[][] = [];
  // In this order, a leg that finishes meanwhile is found twice, and not missed.
  for (const lane of lanes) found.push(await queries.openKeys(lane, MAX_LEGS));
  for (const [chain, { block, routes }] of blocks) {
    found.push(await outcomes.keysAfter(chain, block, MAX_LEGS));
    for (const { nextNonce } of routes) found.push(await queries.keysFrom(chain, nextNonce, MAX_LEGS));
  }
  return found;
}

/** What was on its way or held, as of one block of each chain. */
export async function findUnpaid(
  store: Records,
  lanes: readonly LaneId[],
  blocks: Blocks,
): Promise<{ unpaid: UnpaidLeg[]; isPartial: boolean }> {
  const isRead = (chain: ChainName, block: number): boolean => block <= (blocks.get(chain)?.block ?? -1);
  const found = await candidates(store, lanes, blocks);
  const unpaid: UnpaidLeg[] = [];
  for (const keys of chunksOf([...new Set(found.flat())])) {
    const logged = (await store.outcomes.of(keys)).filter(({ chain, blockNumber }) => isRead(chain, blockNumber));
    const lastOutcomes = new Map(logged.map((outcome) => [`${outcome.chain} ${outcome.key}`, outcome]));
    for (const leg of await store.queries.byKeys(keys)) {
      const outcome = lastOutcomes.get(`${leg.destination} ${leg.key}`);
      const [hasLeft, hasArrived] = [
        isRead(leg.origin, leg.blockNumber),
        outcome !== undefined && !freesNonce(outcome),
      ];
      if (hasLeft !== hasArrived) unpaid.push({ leg, state: hasLeft ? "in flight" : "early" });
      if (outcome?.kind === "held") unpaid.push({ leg, state: "held" });
    }
  }
  return { unpaid, isPartial: found.some((keys) => keys.length === MAX_LEGS) };
}
