import type { Chain } from "../../chain/chain";
import { paceOf } from "../../chain/finality";
import { inParallel } from "../../chain/in-parallel";
import { type LaneId, laneName } from "../../chain/lane-id";
import type { ChainName } from "../../sdk/chains";
import type { RelayerConfig } from "../config";
import type { Context } from "../context";
import { isUnderWay, type Operation } from "../model";
import { clockOf } from "../store/cursors";
import { type Cutoff, OverdueQueries } from "../store/overdue";
import { type Situation, SituationReader } from "./hindrances";

/** What a transfer may take beyond its confirmations, unless the config says how long it may take in all. */
const GRACE_MS = 15 * 60_000;

/** The longest that a chain takes to confirm a transfer, when all is well. */
function confirmingMsOf({ config: { name, confirmations, finalityAbove } }: Chain): number {
  const { secondsPerBlock, blocksToFinality } = paceOf(name);
  return Math.max(confirmations, finalityAbove.size > 0 ? blocksToFinality : 0) * secondsPerBlock * 1000;
}

/** What a leg waits for when nothing is known to be in its way. */
function nextStepOf(leg: Operation, { cursors }: Situation): string {
  const confirmations = (chain: ChainName): string => {
    const { headBlock = 0, headTime = 0 } = cursors.get(chain) ?? {};
    const time = new Date(headTime * 1000).toISOString();
    return `waits for confirmations on ${chain}, whose latest known block is ${headBlock}, of ${time}`;
  };
  if (leg.status === "CONFIRMING") return `It ${confirmations(leg.origin)}`;
  if (leg.status === "AWAITING_RELAY") return `It waits for its turn among the transfers to ${leg.destination}`;
  if ((leg.destinationTxHash ?? leg.forwardTxHash) !== null) return `Its payout ${confirmations(leg.destination)}`;
  return `Its transaction on ${leg.destination} is not mined yet`;
}

function whyWaiting(leg: Operation, situation: Situation): string {
  const onLane = situation.hindrances.filter(({ lanes }) => lanes.some((lane) => laneName(lane) === laneName(leg)));
  const causes = onLane.map(({ message }) => message);
  const { setback } = leg;
  if (setback !== null) causes.push(`The last attempt: ${setback}`);
  // A leg that is waiting for blocks does so whatever else is wrong.
  const isWaitingForBlocks = leg.status === "CONFIRMING" || leg.destinationTxHash !== null;
  if (isWaitingForBlocks || causes.length === 0) causes.unshift(nextStepOf(leg, situation));
  // One failure is often reported by several jobs, each in words of its own around the node's.
  const distinct = [...new Set(causes)];
  return distinct.filter((cause) => !distinct.some((other) => other !== cause && other.includes(cause))).join(". ");
}

/**
 * Waiting money always has a stated reason. A transfer is overdue by the clock alone, so no cause can go unnoticed, and
 * that needs no work from a relayer that may be stuck. The reason is whatever the database shows to be in its lane's way.
 */
export class OverdueWatch {
  private readonly queries: OverdueQueries;
  private readonly situations: SituationReader;
  private readonly allowanceMs: number;

  constructor(
    private readonly context: Context,
    config: RelayerConfig,
  ) {
    this.queries = new OverdueQueries(context.store.db);
    this.situations = new SituationReader(context, config);
    const { chains } = context.topology;
    this.allowanceMs = config.overdueAfterMs ?? chains.reduce((sum, chain) => sum + confirmingMsOf(chain), GRACE_MS);
  }

  /** The operation as it is or, if it is overdue, with the reason. */
  async explain(operation: Operation): Promise<Operation> {
    return isUnderWay(operation) ? this.explainIn(await this.situations.read(), operation) : operation;
  }

  async explainAll(operations: readonly Operation[]): Promise<readonly Operation[]> {
    if (!operations.some(isUnderWay)) return operations;
    const situation = await this.situations.read();
    return inParallel(operations, async (each) => (isUnderWay(each) ? this.explainIn(situation, each) : each));
  }

  /**
   * What health says of each lane's overdue transfers. They are a problem only if the lane has stopped moving. Apps take
   * a problem for a pause, and anyone can make a backlog, or bring an old transfer back to life.
   */
  async report(situation: Situation): Promise<{ problems: string[]; warnings: string[] }> {
    const { topology, store, metrics } = this.context;
    const [problems, warnings] = [new Array<string>(), new Array<string>()];
    for (const lane of topology.lanes) {
      const cutoff = this.cutoffOf(lane, situation);
      const { count, unexcused } = await this.queries.count(lane, cutoff);
      metrics.overdueOperations.set({ lane: laneName(lane) }, count);
      const key = count === 0 ? undefined : await this.queries.oldest(lane, cutoff);
      const oldest = key === undefined ? undefined : await store.queries.byKey(key);
      if (oldest === undefined) continue;
      const isStuck = unexcused > 0 && !(await this.queries.isMoving(lane, cutoff));
      const subject = count === 1 ? "1 transfer is" : `${count} transfers are`;
      const message = `${subject} overdue on ${laneName(lane)}. The oldest: ${whyWaiting(oldest, situation)}`;
      (isStuck ? problems : warnings).push(message);
    }
    return { problems, warnings };
  }

  private async explainIn(situation: Situation, operation: Operation): Promise<Operation> {
    const leg = await this.context.store.queries.currentLegOf(operation);
    const isOverdue = await this.queries.has(leg.key, this.cutoffOf(leg, situation));
    return isOverdue ? { ...operation, reason: `Overdue: ${whyWaiting(leg, situation)}` } : operation;
  }

  private cutoffOf({ origin }: LaneId, { cursors }: Situation): Cutoff {
    const time = clockOf(cursors.get(origin)) - Math.ceil(this.allowanceMs / 1000);
    return { time, atMs: Date.now() - this.allowanceMs };
  }
}
