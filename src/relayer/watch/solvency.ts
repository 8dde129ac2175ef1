import { Contract, ZeroAddress } from "ethers";

import { max } from "../../amounts/min-max";
import type { Chain } from "../../chain/chain";
import { isOutage } from "../../chain/rpc-pool";
import { bridgedTokenAbi } from "../../sdk/abis.generated";
import type { Route } from "../../sdk/bridge-contract";
import { type ChainName, chainNameOf } from "../../sdk/chains";
import { routeIdOf, sequenceOf } from "../../sdk/nonce";
import { type Context, halt } from "../context";
import type { Indexer, Snapshot } from "../indexing/indexer";

/**
 * Takes each shortfall as it is found, and undefined after a whole check that found none.
 * @param sinceMs When the readings began.
 */
export type SolvencyVerdict = (spoke: ChainName, shortfall: string | undefined, sinceMs: number) => Promise<void>;

export function haltOnShortfall(context: Context): SolvencyVerdict {
  return async (spoke, shortfall) => {
    const lanes = context.topology.lanes.filter(({ origin, destination }) => [origin, destination].includes(spoke));
    if (shortfall !== undefined) await halt(context, lanes, shortfall);
  };
}

/** A reading of the spoke, and then one of Ethereum that is known to be later. */
interface Readings {
  spoke: Snapshot;
  /** By the spoke's token. */
  outstanding: Map<string, bigint>;
  home?: Snapshot;
  isShort?: boolean;
  /** What the next reading must be later than: by this machine's clock, and by its own chain's. */
  moment: { atMs: number; time: number };
}

function momentAfter({ head }: Snapshot, next: Indexer): Readings["moment"] {
  return { atMs: Date.now(), time: next.timeAfter(head.time) };
}

/** Whether a snapshot shows its chain as it was after the last reading showed another. A stale node does not pass. */
function isAfter(snapshot: Snapshot | undefined, { moment }: Readings): snapshot is Snapshot {
  return snapshot !== undefined && snapshot.askedAtMs > moment.atMs && snapshot.head.time > moment.time;
}

/** A spoke's routes to Ethereum, which keep its ledger. */
function routesHome({ routes }: Snapshot): Route[] {
  return routes.filter(({ chain }) => chainNameOf(chain) === "ethereum");
}

/** Undefined if the token refuses to say, which must not blind the watch to the others. */
export function readToken(
  chain: Chain,
  token: string,
  method: string,
  ...args: unknown[]
): Promise<bigint | undefined> {
  const answer = new Contract(token, bridgedTokenAbi, chain.runner).getFunction(method)(...args) as Promise<bigint>;
  return answer.catch((error: unknown) => {
    if (isOutage(error)) throw error;
    return undefined;
  });
}

/**
 * Finds a shortfall: a spoke has more outstanding than Ethereum has locked for it, or BridgeLock holds less than it has
 * locked.
 *
 * Two chains cannot be read at one instant, and at rest the figures are equal, so any slip would be a false alarm.
 * The spoke is read, then Ethereum, then the spoke again. Every deposit in the first reading is in the second, and
 * every release in the second has its withdrawal in the third, from which the first is corrected. A reading
 * whose block a reorg has taken away proves nothing.
 */
export class SolvencyWatch {
  private readings: Readings | undefined;

  constructor(
    private readonly context: Context,
    private readonly home: Indexer,
    private readonly spoke: Indexer,
    private readonly report: SolvencyVerdict,
  ) {}

  async round(): Promise<void> {
    const { readings } = this;
    const [home, spoke] = [this.home.snapshot, this.spoke.snapshot];
    if (readings === undefined) {
      if (spoke)
        this.readings = {
          spoke,
          moment: momentAfter(spoke, this.home),
          outstanding: await this.readOutstanding(spoke),
        };
    } else if (readings.home === undefined) {
      if (!isAfter(home, readings)) return;
      await this.checkHoldings(home, readings);
      Object.assign(readings, { home, moment: momentAfter(home, this.spoke) });
    } else if (isAfter(spoke, readings)) {
      for (const route of routesHome(readings.spoke)) await this.checkRoute(route, readings, readings.home, spoke);
      if (!readings.isShort) await this.report(this.spoke.chain.name, undefined, readings.spoke.askedAtMs);
      this.readings = undefined;
    }
  }

  /** The ledger's figure, or the token's supply if something has minted past the ledger. */
  private async readOutstanding(snapshot: Snapshot): Promise<Map<string, bigint>> {
    const { head } = snapshot;
    const outstanding = new Map<string, bigint>();
    for (const { token, locked } of routesHome(snapshot)) {
      const supply =
        token === ZeroAddress ? 0n : await readToken(this.spoke.chain, token, "totalSupply", { blockTag: head.number });
      outstanding.set(token, max(supply ?? 0n, locked));
    }
    return outstanding;
  }

  private async checkRoute(route: Route, readings: Readings, home: Snapshot, latest: Snapshot): Promise<void> {
    const [{ name, kind }, { spoke, outstanding }] = [this.spoke.chain, readings];
    const { token, remoteToken, decimals, remoteDecimals } = route;
    let remaining = outstanding.get(token) ?? 0n;
    // The token also leaves by its forward routes.
    for (const { nextNonce } of latest.routes.filter((each) => each.token === token)) {
      const earlier = spoke.routes.find((each) => routeIdOf(each.nextNonce) === routeIdOf(nextNonce));
      const from = sequenceOf(earlier?.nextNonce ?? 0n);
      const withdrawals = await this.context.store.queries.since(name, routeIdOf(nextNonce), from);
      // Some have gone to a chain that this release does not know, so their amounts are not known.
      if (withdrawals.length < sequenceOf(nextNonce) - from) return;
      for (const { gross, fee } of withdrawals) remaining -= gross - fee;
    }
    const locked =
      home.routes.find((each) => each.chain === (kind as number) && each.token === remoteToken)?.locked ?? 0n;
    if (remaining * 10n ** BigInt(remoteDecimals) <= locked * 10n ** BigInt(decimals)) return;
    if (!(await this.spoke.chain.stillHas(spoke.head)) || !(await this.home.chain.stillHas(home.head))) return;
    await this.found(
      readings,
      `${remaining} of token ${token} is outstanding on ${name}, but only ${locked} is locked for it`,
    );
  }

  /** Closing a token's deposits is how the owner acknowledges that it has gone bad, and the others carry on. */
  private async checkHoldings({ routes, head }: Snapshot, readings: Readings): Promise<void> {
    const { chain } = this.home;
    const open = routes.filter((route) => route.chain === (this.spoke.chain.kind as number) && route.isOutboundOpen);
    for (const { token } of open) {
      const locked = routes.reduce((sum, route) => sum + (route.token === token ? route.locked : 0n), 0n);
      const balance = await (token === ZeroAddress
        ? chain.balanceRpc(chain.config.bridge, head.number)
        : readToken(chain, token, "balanceOf", chain.config.bridge, { blockTag: head.number }));
      if (balance === undefined || balance >= locked || !(await chain.stillHas(head))) continue;
      await this.found(readings, `BridgeLock holds ${balance} of token ${token}, but has ${locked} locked`);
    }
  }

  private found(readings: Readings, shortfall: string): Promise<void> {
    readings.isShort = true;
    return this.report(this.spoke.chain.name, shortfall, readings.spoke.askedAtMs);
  }
}
