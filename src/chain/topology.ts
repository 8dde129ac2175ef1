import { setMaxListeners } from "node:events";

import type { ChainName } from "../sdk/chains";
import type { RpcOptions } from "../sdk/rpc";
import { Chain } from "./chain";
import { type ChainsConfig, resolveChains } from "./chain-config";
import type { LaneId } from "./lane-id";
import { RpcPool } from "./rpc-pool";

export interface TopologyOptions extends Pick<RpcOptions, "signal" | "failsWhileLimited"> {
  onCall?: (chain: ChainName, method: string, isOk: boolean) => void;
}

/** A deployment's chains. Ethereum is the hub, and each other chain has a lane to it and one from it. */
export class Topology {
  readonly chains: readonly Chain[];
  readonly lanes: readonly LaneId[];

  constructor(config: ChainsConfig & { rpcTimeoutMs: number }, { onCall, ...options }: TopologyOptions = {}) {
    // Every request in flight listens to it.
    if (options.signal) setMaxListeners(0, options.signal);
    this.chains = resolveChains(config).map((chain) => {
      const { name, chainId, rpc: urls } = chain;
      return new Chain(
        chain,
        new RpcPool({
          name,
          chainId,
          urls,
          timeoutMs: config.rpcTimeoutMs,
          ...options,
          onCall: (method, isOk) => onCall?.(name, method, isOk),
        }),
      );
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

  /** The chains that a transfer from this one can end on. Between two spokes it takes a lane to Ethereum, and one on. */
  othersThan(name: ChainName): Chain[] {
    return this.chains.filter((other) => other.name !== name);
  }

  hasLane({ origin, destination }: LaneId): boolean {
    return this.lanes.some((lane) => lane.origin === origin && lane.destination === destination);
  }
}
