import { z } from "zod";

import type { LaneId } from "../../chain/lane-id";
import type { Direction } from "../../sdk/api-types";

export function directionOf({ origin, destination }: LaneId): Direction {
  return `${origin}_to_${destination}`.toUpperCase() as Direction;
}

/** A direction of this deployment, parsed into its lane. */
export function laneField(lanes: readonly LaneId[]): z.ZodType<LaneId, Direction> {
  const byDirection = Object.fromEntries(lanes.map((lane) => [directionOf(lane), lane])) as Record<Direction, LaneId>;
  return z.enum(lanes.map(directionOf)).transform((direction) => byDirection[direction]);
}
