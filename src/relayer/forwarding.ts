import type { Chain } from "../chain/chain";
import type { Topology } from "../chain/topology";
import { chainNameOf, CHAINS } from "../sdk/chains";
import { isExecutionFailure } from "../sdk/node-faults";
import { routeIdOf } from "../sdk/nonce";
import type { Operation } from "./model";

/** The forward routes that each BridgeLock has been seen to accept rightly. It cannot take that back. */
const acceptedRoutes = new WeakMap<Chain, Set<string>>();

/** Whether the config has each of an operation's chains. */
export function isServed(topology: Topology, { origin, destination, finalChain }: Operation): boolean {
  return [origin, destination, finalChain ?? origin].every((name) =>
    topology.chains.some((chain) => chain.name === name),
  );
}

/**
 * Whether BridgeLock would send a first leg on to the chain that its sender named. What is signed names no chain, so had
 * the owner accepted the route as an ordinary one, or for another chain, the transfer would be paid on the wrong one.
 */
export async function leadsToFinalChain(ethereum: Chain, { origin, nonce, finalChain }: Operation): Promise<boolean> {
  if (finalChain === null) return true;
  const [accepted, route] = [acceptedRoutes.get(ethereum) ?? new Set<string>(), `${origin} ${routeIdOf(nonce)}`];
  if (accepted.has(route)) return true;
  try {
    const { isForwarded, destinationChain } = await ethereum.bridge.forwardRoutes(
      CHAINS[origin].kind,
      routeIdOf(nonce),
    );
    if (!isForwarded || chainNameOf(Number(destinationChain)) !== finalChain) return false;
  } catch (error) {
    // The first release's BridgeLock has no such function.
    if (isExecutionFailure(error)) return false;
    throw error;
  }
  acceptedRoutes.set(ethereum, accepted.add(route));
  return true;
}
