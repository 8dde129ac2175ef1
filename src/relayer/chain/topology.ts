import { setMaxListeners } from "node:events";

import type { ChainName } from "../../sdk/chains";
import { type FollowerConfig, resolveChains } from "../config";
import type { Metrics } from "../metrics";
import type { LaneId } from "../model";
import { Chain } from "./chain";
import { RpcPool } from "./rpc-pool";

/** A deployment's chains. Ethereum is the hub, and each other chain has a lane to it and one from it. */
export class Topology {
  readonly chains: readonly Chain[];
  readonly lanes: readonly LaneId[];

  constructor(config: FollowerConfig, metrics: Metrics, signal: AbortSignal) {
    // Every request in flight listens to it.
    setMaxListeners(0, signal);
    this.chains = resolveChains(config).map((chain) => {
      const { name, chainId, rpc: urls } = chain;
      const onCall = (method: string, isOk: boolean): void =>
        metrics.rpcCalls.inc({ chain: name, method, result: isOk ? "ok" : "error" });
      return new Chain(chain, new RpcPool({ name, chainId, urls, timeoutMs: config.rpcTimeoutMs, signal, onCall }));
    });
    this.lanes = this.peersOf("ethereum").flatMap(({ name }): LaneId[] => [
      { origin: "ethereum", destination: name },
      { origin: name, destination: "ethereum" },
    ]);
  }

  get(name: ChainName): Chain {
    const chain = this.chains.find((each) => each.name === name);
    if (chain === undefined) throw new Error(`This deployment has no chain called ${name}`);
    return chain;
  }

  peersOf(name: ChainName): Chain[] {
    return this.chains.filter((other) => (other.name === "ethereum") !== (name === "ethereum"));
  }

  hasLane({ origin, destination }: LaneId): boolean {
    return this.lanes.some((lane) => lane.origin === origin && lane.destination === destination);
  }
}
