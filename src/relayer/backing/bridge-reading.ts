import { ZeroAddress } from "ethers";

import { BridgeMint__factory } from "../../../typechain-types";
import type { Chain } from "../../chain/chain";
import { inParallel } from "../../chain/in-parallel";
import type { Route } from "../../sdk/bridge-contract";
import { ChainKind } from "../../sdk/chains";
import type { Snapshot } from "../indexing/indexer";
import { readToken } from "../watch/solvency";

export interface LimitedRoute extends Route {
  limit: { capacity: bigint; window: bigint; available: bigint };
}

/** One bridge at one block. */
export interface BridgeReading {
  block: number;
  /** Every route, forward routes too. */
  routes: Route[];
  /** The routes that have Ethereum at one end, which keep the ledger and pay. */
  ledger: LimitedRoute[];
  /** By token: BridgeLock's balance, a bridged token's supply, or the coin's reserve. Undefined if a token refuses to say. */
  funds: Map<string, bigint | undefined>;
}

function readFunds(chain: Chain, token: string, blockTag: number): Promise<bigint | undefined> {
  const { bridge } = chain.config;
  if (chain.name === "ethereum") {
    return token === ZeroAddress
      ? chain.balanceRpc(bridge, blockTag)
      : readToken(chain, token, "balanceOf", bridge, { blockTag });
  }
  return token === ZeroAddress
    ? BridgeMint__factory.connect(bridge, chain.runner).reserve({ blockTag })
    : readToken(chain, token, "totalSupply", { blockTag });
}

/** Adds what no log tells to the routes that the indexer has read, at the same block. */
export async function readBridge(chain: Chain, { head, routes }: Snapshot): Promise<BridgeReading> {
  const blockTag = head.number;
  const paying = routes.filter((route) => chain.name === "ethereum" || route.chain === (ChainKind.Eth as number));
  const ledger = await inParallel(paying, async (route) => ({
    ...route,
    limit: await chain.bridge.getRateLimit(route.chain, route.token, { blockTag }),
  }));
  const tokens = [...new Set(paying.map(({ token }) => token))];
  const funds = await inParallel(tokens, async (token) => [token, await readFunds(chain, token, blockTag)] as const);
  return { block: blockTag, routes, ledger, funds: new Map(funds) };
}
