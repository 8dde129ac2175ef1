import type { LaneId } from "../../chain/lane-id";
import { nonceOfKey } from "../../chain/transfer-key";
import { routeIdOf } from "../../sdk/nonce";
import type { Context } from "../context";
import { isCaughtUp } from "../indexing/cursor";
import type { Unexplained } from "../store/payouts";

/** How long a destination may have gone unread, beyond a few polls, while its payouts still count as known. */
const STALE_MS = 60_000;

const DEEDS: Partial<Record<string, string>> = { held: "held", returned: "returned", forwarded: "forwarded" };

/** Whether the operator has settled a nonce outside the bridge, so that it is neither matched nor signed. */
export function isSettledByHand({ topology }: Context, { origin }: LaneId, nonce: bigint): boolean {
  return topology.get(origin).config.settledNonces.has(nonce);
}

export function describeUse({ origin }: LaneId, { use, transfer }: Unexplained): string {
  const deed = `nonce ${nonceOfKey(use.key)} was ${DEEDS[use.kind] ?? "paid"} on ${use.chain} in ${use.txHash}`;
  const truth = transfer ? `a different transfer with that nonce, ${transfer.transferId}` : "no such transfer";
  return `${deed}, but ${origin} has ${truth}`;
}

/** The first use on a nonce's route that the origin does not explain. While there is one, nothing is signed there. */
export async function findStop(context: Context, lane: LaneId, nonce: bigint): Promise<Unexplained | undefined> {
  for await (const unexplained of context.store.payouts.unexplained(lane, routeIdOf(nonce))) {
    if (!isSettledByHand(context, lane, nonceOfKey(unexplained.use.key))) return unexplained;
  }
  return undefined;
}

/** Whether the store has all of a destination's payouts, so that finding no stop means that there is none. */
export async function knowsPayouts({ store, pollIntervalMs }: Context, { destination }: LaneId): Promise<boolean> {
  const cursor = await store.cursors.get(destination);
  return isCaughtUp(cursor) && Date.now() - cursor.polledAtMs <= STALE_MS + 5 * pollIntervalMs;
}
