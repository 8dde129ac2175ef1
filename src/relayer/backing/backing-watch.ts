import type { ChainName } from "../../sdk/chains";
import { CallBudget } from "../call-budget";
import type { Context } from "../context";
import type { Indexer, Snapshot } from "../indexing/indexer";
import { type BridgeReading, readBridge } from "./bridge-reading";
import { tokenBackings } from "./token-backing";
import { findUnpaid } from "./unpaid";

function stateOfRoutes({ routes }: Snapshot): string {
  return routes.map((route) => [route.locked, route.nextNonce, route.isOutboundOpen, route.isInboundOpen]).join();
}

/**
 * Keeps the snapshot of backing that the API serves, whether or not anyone is looking. It reads the chains soon after a
 * route has moved, and seldom otherwise: only a balance, a reserve or a limit can have changed then.
 */
export class BackingWatch {
  private readonly busyBudget: CallBudget;
  private readonly idleBudget: CallBudget;
  private saved: { heads: string; routes: string } | undefined;

  constructor(
    private readonly context: Context,
    private readonly indexerOf: (chain: ChainName) => Indexer,
  ) {
    this.busyBudget = new CallBudget(context, "backing");
    this.idleBudget = new CallBudget(context, "idleBacking");
  }

  async round(): Promise<void> {
    const { context, saved } = this;
    const { chains } = context.topology;
    const indexed = chains.flatMap((chain) => {
      const { snapshot } = this.indexerOf(chain.name);
      return snapshot ? [{ chain, snapshot }] : [];
    });
    const heads = indexed.map(({ snapshot }) => snapshot.head.hash).join();
    const routes = indexed.map(({ snapshot }) => stateOfRoutes(snapshot)).join();
    const budget = routes === saved?.routes ? this.idleBudget : this.busyBudget;
    if (indexed.length < chains.length || heads === saved?.heads || !budget.isDue) return;

    // Each route has a rate limit, and a balance or a supply. They are paid for first, so a failure is not retried at once.
    const calls = 2 * Math.max(...indexed.map(({ snapshot }) => snapshot.routes.length), 1);
    for (const each of [this.busyBudget, this.idleBudget]) each.spend(calls);
    const readAt = new Date().toISOString();
    const readings = new Map<ChainName, BridgeReading>();
    for (const { chain, snapshot } of indexed) readings.set(chain.name, await readBridge(chain, snapshot));
    const { unpaid, isPartial } = await findUnpaid(context.store, context.topology.lanes, readings);
    // After a reorg, the routes would be of one fork and the rest of another.
    for (const { chain, snapshot } of indexed) if (!(await chain.stillHas(snapshot.head))) return;

    const blocks = Object.fromEntries([...readings].map(([name, { block }]) => [name, block]));
    const tokens = await tokenBackings(context.symbols, readings, unpaid);
    await context.store.write(({ snapshots }) => snapshots.saveBacking({ readAt, blocks, isPartial, tokens }));
    this.saved = { heads, routes };
  }
}
