import { z } from "zod";

import type { LaneId } from "../../chain/lane-id";
import type { Topology } from "../../chain/topology";
import type { Direction } from "../../sdk/api-types";
import type { ChainName } from "../../sdk/chains";

export function directionOf({ origin, destination }: LaneId): Direction {
  return `${origin}_to_${destination}`.toUpperCase() as Direction;
}

/** Every way from one of the chains to another. */
export function pairsOf(names: readonly ChainName[]): LaneId[] {
  return names.flatMap((origin) =>
    names.filter((name) => name !== origin).map((destination) => ({ origin, destination })),
  );
}

/** A direction of this deployment, parsed into the chains where it starts and ends. */
export function directionField({ chains }: Topology): z.ZodType<LaneId, Direction> {
  const lanes = pairsOf(chains.map(({ name }) => name));
  const byDirection = Object.fromEntries(lanes.map((lane) => [directionOf(lane), lane])) as Record<Direction, LaneId>;
  return z.enum(lanes.map(directionOf)).transform((direction) => byDirection[direction]);
}
