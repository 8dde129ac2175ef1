import { type LaneId, laneName } from "../../chain/lane-id";
import { nonceOfKey } from "../../chain/transfer-key";
import { REFUSALS, type Route, routeHomeOf } from "../../sdk/bridge-contract";
import { routeIdOf } from "../../sdk/nonce";
import { describeUse, isSettledByHand } from "../attesting/stopped-routes";
import { CallBudget } from "../call-budget";
import type { Context } from "../context";
import type { Indexer, Snapshot } from "../indexing/indexer";
import { laneOf } from "../indexing/transfers";
import { STOPPED_ROUTE } from "../store/alerts";
import type { Unexplained, Use } from "../store/payouts";

const ADVICE = "That takes a deep reorg or stolen attester keys: pause the bridges, and run goliath-bridge reconcile";

function idOf({ txHash, logIndex }: Use): string {
  return `${txHash}:${logIndex}`;
}

/**
 * Raises an alert for each route of a lane that has an unexplained payout, once that cannot be a node's doing. Signing
 * does not wait for this: it stops at the first doubt. The guard pauses the bridges on it, so it must never be wrong.
 */
export class PayoutWatch {
  private readonly lane: LaneId;
  /** For each unexplained use, the time from which the origin's blocks are sure to have its transfer, if it had one. */
  private deadlines = new Map<string, number>();
  /** By route id: what the destination's state last bore out, and when to ask it again. */
  private readonly checks = new Map<number, { useId: string | undefined; budget: CallBudget }>();
  private written: string | undefined;

  constructor(
    private readonly context: Context,
    private readonly origin: Indexer,
    private readonly destination: Indexer,
  ) {
    this.lane = { origin: origin.chain.name, destination: destination.chain.name };
  }

  /** Says whether the alerts have changed. */
  async round(): Promise<boolean> {
    const { context, lane } = this;
    const [{ snapshot }, { head }] = [this.origin, this.destination];
    if (snapshot === undefined || head === undefined) return false;
    const routes = snapshot.routes.filter(
      (route) => laneOf(context.topology, this.origin.chain, route)?.destination === lane.destination,
    );

    const prefix = `${STOPPED_ROUTE}${laneName(lane)}:`;
    const alerts = new Map<string, string>();
    for (const [routeId, unexplained] of await this.findCertain(snapshot, routes, head.time)) {
      const route = routes.find(({ nextNonce }) => routeIdOf(nextNonce) === routeId);
      if (route === undefined || !(await this.stillStands(routeId, unexplained.use, head.number))) continue;
      const symbol = await context.symbols.of(
        lane,
        lane.origin === "ethereum" ? route : routeHomeOf(snapshot.routes, route),
      );
      const where = `${symbol} from ${lane.origin} to ${lane.destination}`;
      alerts.set(prefix + routeId, `Nothing is signed for ${where}: ${describeUse(lane, unexplained)}. ${ADVICE}`);
    }

    const text = JSON.stringify([...alerts]);
    if (text === this.written) return false;
    await context.store.write((records) => records.alerts.replace(alerts, prefix));
    for (const problem of alerts.values()) context.log.error({ problem }, "route stopped");
    this.written = text;
    return true;
  }

  /** Each route's first use that the origin cannot explain by catching up. */
  private async findCertain(snapshot: Snapshot, routes: Route[], headTime: number): Promise<Map<number, Unexplained>> {
    const { context, lane, origin } = this;
    const [certain, deadlines] = [new Map<number, Unexplained>(), new Map<string, number>()];
    const ids = routes.map(({ nextNonce }) => routeIdOf(nextNonce));
    if (ids.length === 0) return certain;

    for await (const unexplained of context.store.payouts.unexplained(lane, Math.min(...ids), Math.max(...ids))) {
      const { use, transfer, isEnding } = unexplained;
      const nonce = nonceOfKey(use.key);
      if (isEnding || isSettledByHand(context, lane, nonce)) continue;
      const deadline = this.deadlines.get(idOf(use)) ?? origin.timeAfter(use.blockTime ?? headTime);
      deadlines.set(idOf(use), deadline);
      // A snapshot has been checked against the routes' counters, so no transfer up to its block is missing.
      if (transfer?.isFinal || snapshot.head.time > deadline) {
        if (!certain.has(routeIdOf(nonce))) certain.set(routeIdOf(nonce), unexplained);
      } else origin.requestSnapshotAfter(deadline);
    }
    this.deadlines = deadlines;
    return certain;
  }

  /** Asks the destination, since the log that freed the nonce or suspended the hold may have been left out. */
  private async stillStands(routeId: number, use: Use, blockTag: number): Promise<boolean> {
    const last = this.checks.get(routeId);
    if (last && !last.budget.isDue && (last.useId ?? idOf(use)) === idOf(use)) return last.useId !== undefined;

    const payout = { ...use, nonce: nonceOfKey(use.key) };
    const refusal = await this.destination.chain.bridge.checkPayout(this.origin.chain.kind, payout, { blockTag });
    const isUsed = REFUSALS[Number(refusal)] === "AlreadyFinalized";
    const budget = new CallBudget(this.context, "stoppedRoute");
    budget.spend(1);
    this.checks.set(routeId, { useId: isUsed ? idOf(use) : undefined, budget });
    if (!isUsed) this.destination.reread({ sinceBlock: use.blockNumber });
    return isUsed;
  }
}
