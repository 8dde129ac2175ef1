import { ConfigError } from "../files/read-text";
import type { Chain } from "./chain";
import { isOutage } from "./rpc-pool";
import type { Topology } from "./topology";

/** Throws a `ConfigError` unless a chain has the described bridge, paired with the other described bridges. */
export async function checkBridge(topology: Pick<Topology, "peersOf">, chain: Chain): Promise<void> {
  const { name, bridge } = chain.config;
  if (!(await chain.hasCode(bridge)))
    throw new ConfigError(`deployment.${name}.bridge: there is no contract at ${bridge}`);
  const kind = await chain.bridge.localChain().catch((error: unknown) => {
    if (isOutage(error)) throw error;
    return undefined;
  });
  if (kind !== BigInt(chain.kind)) {
    throw new ConfigError(
      `deployment.${name}.bridge: the contract at ${bridge} is not this package's bridge for ${name}`,
    );
  }
  for (const peer of topology.peersOf(name)) {
    const listed = await chain.bridge.chains(peer.kind);
    if (Number(listed.chainId) !== peer.config.chainId || listed.bridge.toLowerCase() !== peer.config.bridge) {
      throw new ConfigError(
        `deployment.${peer.name}: the bridge on ${name} is paired with ${listed.bridge} on chain ${listed.chainId}`,
      );
    }
  }
}
