import type { ChainName } from "../sdk/chains";

/** One direction between two chains. */
export interface LaneId {
  origin: ChainName;
  destination: ChainName;
}

export function laneName({ origin, destination }: LaneId): string {
  return `${origin}->${destination}`;
}
