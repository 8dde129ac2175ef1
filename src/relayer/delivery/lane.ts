import type { Chain, Header } from "../../chain/chain";
import type { LaneId } from "../../chain/lane-id";
import { originOfKey } from "../../chain/transfer-key";
import { REFUSALS } from "../../sdk/bridge-contract";
import type { ChainName } from "../../sdk/chains";
import { routeIdOf } from "../../sdk/nonce";
import { isBacked } from "../attesting/backing";
import type { Quorum } from "../attesting/quorum";
import { payoutOf } from "../attesting/requests";
import { findStop, isSettledByHand } from "../attesting/stopped-routes";
import { BudgetedReading, CallBudget } from "../call-budget";
import type { RelayerConfig } from "../config";
import type { Context } from "../context";
import { isServed, leadsToFinalChain } from "../forwarding";
import { isCaughtUp } from "../indexing/cursor";
import type { Indexer } from "../indexing/indexer";
import type { Obstacle, Operation } from "../model";
import { clockOf } from "../store/cursors";
import type { Changes } from "../store/operations";
import { postponed, postponedForLog } from "./backoff";

/** How far two chains' clocks may differ. */
const CLOCK_SKEW_SECONDS = 3_600;

/** One direction between two chains, with what batching and chasing on it have in common. Every lane is this code. */
export class Lane implements LaneId {
  readonly origin: ChainName;
  readonly destination: ChainName;
  readonly source: Chain;
  readonly target: Chain;
  readonly chaseBudget: CallBudget;
  /** What the destination allows each payout. */
  readonly payoutGas: BudgetedReading<{ tokenGas: bigint; coinGas: bigint }>;
  private readonly pauseBudget: CallBudget;

  constructor(
    readonly context: Context,
    readonly config: RelayerConfig,
    readonly quorum: Quorum,
    readonly submitterAddress: string,
    private readonly indexers: Record<keyof LaneId, Indexer>,
  ) {
    [this.source, this.target] = [indexers.origin.chain, indexers.destination.chain];
    [this.origin, this.destination] = [this.source.name, this.target.name];
    this.chaseBudget = new CallBudget(context, "chasing");
    this.pauseBudget = new CallBudget(context, "pause");
    this.payoutGas = new BudgetedReading(new CallBudget(context, "payoutGas"), async () => {
      const { bridge } = this.target;
      const [tokenGas, coinGas] = await Promise.all([bridge.tokenPayoutGas(), bridge.coinPayoutGas()]);
      return { value: { tokenGas, coinGas }, calls: 2 };
    });
  }

  /** Whether the destination pays nothing for now. Once it has said so, it is asked again only now and then. */
  async isPaused(): Promise<boolean> {
    if (!this.pauseBudget.isDue) return true;
    const isPaused = await this.target.bridge.isInboundPaused();
    if (isPaused) this.pauseBudget.spend(1);
    return isPaused;
  }

  /** The destination's block that the store agrees with, or undefined while the lane has to wait. */
  async openAt(): Promise<Header | undefined> {
    const head = this.indexers.origin.head && this.indexers.destination.head;
    return head && !(await this.context.store.alerts.isHalted(this)) ? head : undefined;
  }

  async clock(side: keyof LaneId): Promise<number> {
    return clockOf(await this.context.store.cursors.get(this[side]));
  }

  async postpone(operations: readonly Operation[], changes: Changes = {}): Promise<void> {
    const nowMs = Date.now();
    await this.change(operations, (operation) => ({ ...changes, ...postponed(operation, this.config, nowMs) }));
  }

  async change(operations: readonly Operation[], change: (operation: Operation) => Changes): Promise<void> {
    const keys = operations.map(({ key }) => key);
    await this.context.store.write((records) => records.operations.update(keys, change));
  }

  /** Asks the destination whether it would pay an operation. If not, it is put off, and any obstacle is stored. */
  async isDeliverable(operation: Operation, head: Header): Promise<boolean> {
    const verdict = await this.examine(operation, head);
    if (verdict === "AlreadyFinalized") await this.findMissingOutcome(operation);
    else if (verdict !== null) await this.postpone([operation], { obstacle: verdict });
    return verdict === null;
  }

  /** What stands in the way of a payout, if anything. The sender stands in for a recipient who is not known yet. */
  async examine(operation: Operation, head: Header): Promise<Obstacle | "AlreadyFinalized" | null> {
    const payout = payoutOf({ ...operation, recipient: operation.recipient ?? operation.sender });
    const verdict = await this.target.bridge.checkPayout(this.source.kind, payout, { blockTag: head.number });
    const refusal = REFUSALS[Number(verdict)] ?? "UnknownNonce";
    if (refusal === "AlreadyFinalized") return refusal;
    if (isSettledByHand(this.context, this, operation.nonce)) return "SettledByHand";
    if (await findStop(this.context, this, operation.nonce)) return "RouteStopped";
    if (refusal === "UnknownNonce" && (await this.isPredecessors(operation))) return "Predecessor";
    if (!(await isBacked(this.context.store.queries, operation)))
      return (await this.hasReadSourceOf(operation)) ? "UnbackedReturn" : "UnreadOrigin";
    if (!isServed(this.context.topology, operation)) return "UnreadOrigin";
    if (refusal === "None" && !(await leadsToFinalChain(this.target, operation))) return "UnknownNonce";
    return refusal === "None" ? null : refusal;
  }

  /** For an operation whose state on the destination is ahead of the logs that the node gave. */
  async findMissingOutcome(operation: Operation): Promise<void> {
    const nowMs = Date.now();
    await this.change([operation], (current) => postponedForLog(current, this.config, nowMs));
    this.indexers.destination.reread({ sinceTime: operation.blockTime - CLOCK_SKEW_SECONDS });
  }

  /** The lane's own two chains are read. A forwarded transfer also involves a third, which may be behind or not served. */
  private async hasReadSourceOf(operation: Operation): Promise<boolean> {
    const third = operation.forwardOf === null ? operation.finalChain : originOfKey(operation.forwardOf);
    if (third === null) return true;
    const cursor = await this.context.store.cursors.get(third);
    return isCaughtUp(cursor) && cursor.anchorTime >= operation.blockTime;
  }

  private async isPredecessors({ nonce, destinationToken }: Operation): Promise<boolean> {
    const { token, firstNonce } = await this.target.bridge.inboundRoutes(this.source.kind, routeIdOf(nonce));
    return nonce < firstNonce && token.toLowerCase() === destinationToken;
  }
}
