import type { Chain } from "../../chain/chain";
import { confirmationsFor, paceOf, type Sent } from "../../chain/finality";
import type { LaneId } from "../../chain/lane-id";
import type { Topology } from "../../chain/topology";

/** How long a transfer waits on a chain that it leaves: for its confirmations and its hold, which run together. */
function secondsToLeave({ name, config }: Chain, sent: Sent): number {
  return Math.max(confirmationsFor(config, sent) * paceOf(name).secondsPerBlock, config.holdSeconds);
}

/** From a transfer's block until it shows as completed, if nothing is amiss. Between two spokes it leaves Ethereum too. */
export function secondsToArrive(topology: Topology, { origin, destination }: LaneId, sent: Sent): number {
  const left = topology.hasLane({ origin, destination }) ? [origin] : [origin, "ethereum" as const];
  const arriving = topology.get(destination).config.confirmations * paceOf(destination).secondsPerBlock;
  return left.reduce((seconds, name) => seconds + secondsToLeave(topology.get(name), sent), arriving);
}
