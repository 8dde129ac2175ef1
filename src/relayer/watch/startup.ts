import type { Chain } from "../chain/chain";
import { RpcError, RevertError } from "../chain/rpc-pool";
import { type Context, messageOf } from "../context";
import { ConfigError } from "../files/read-text";
import { loadCursor } from "../indexing/cursor";

async function checkBridge({ topology }: Context, chain: Chain): Promise<void> {
  const { name, bridge } = chain.config;
  if (!(await chain.hasCode(bridge)))
    throw new ConfigError(`deployment.${name}.bridge: there is no contract at ${bridge}`);
  const kind = await chain.bridge.localChain().catch((error: unknown) => {
    if (error instanceof RpcError && !(error instanceof RevertError)) throw error;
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

/**
 * Refuses to start on the wrong chain, contract or database. A node that is merely down stops nothing: its chain id
 * is checked when it first answers.
 */
export async function checkDeployment(context: Context): Promise<void> {
  const { topology, log } = context;
  await Promise.all(
    topology.chains.map(async (chain) => {
      await loadCursor(context, chain);
      const answers = await chain.rpc.callEach("eth_blockNumber", []);
      const failures = answers.flatMap((answer): unknown[] => (answer.status === "rejected" ? [answer.reason] : []));
      if (failures.length < answers.length)
        await checkBridge(context, chain).catch((error: unknown) => failures.push(error));
      for (const failure of failures) {
        if (failure instanceof ConfigError) throw failure;
        log.warn({ chain: chain.name, error: messageOf(failure) }, "a node is not answering");
      }
    }),
  );
}
