import { messageOf } from "../../amounts/errors";
import { checkBridge } from "../../chain/check-bridge";
import { ConfigError } from "../../files/read-text";
import type { Context } from "../context";
import { loadCursor } from "../indexing/cursor";

/**
 * Refuses to start on the wrong chain, contract or database. A node that is merely down stops nothing: its chain id
 * and its bridge are checked when it first answers.
 */
export async function checkDeployment(context: Context): Promise<void> {
  const { topology, log } = context;
  await Promise.all(
    topology.chains.map(async (chain) => {
      await loadCursor(context, chain);
      const answers = await chain.rpc.callEach("eth_blockNumber", []);
      const failures = answers.flatMap((answer): unknown[] => (answer.status === "rejected" ? [answer.reason] : []));
      if (failures.length < answers.length)
        await checkBridge(topology, chain).catch((error: unknown) => failures.push(error));
      // Calls that a failed or cancelled start cut short say nothing about the node.
      context.signal.throwIfAborted();
      for (const failure of failures) {
        if (failure instanceof ConfigError) throw failure;
        log.warn({ chain: chain.name, error: messageOf(failure) }, "a node is not answering");
      }
    }),
  );
}
