import { getAddress } from "ethers";

import { type LaneId, laneName } from "../../chain/lane-id";
import type { Backing, Halt, Overview } from "../../sdk/api-types";
import type { RelayerConfig } from "../config";
import type { Context } from "../context";
import { pauseAlertName, STOPPED_ROUTE } from "../store/alerts";
import type { Alert } from "../store/schema";
import type { HealthCheck } from "../watch/health";
import { explorerUrlOf } from "./chain-explorers";

function haltsOn(lane: LaneId, alerts: readonly Alert[], backing: Backing | undefined): Halt[] {
  const prefix = `${STOPPED_ROUTE}${laneName(lane)}:`;
  return alerts.flatMap(({ name, haltedLane, message: reason }): Halt[] => {
    if (haltedLane === laneName(lane)) return [{ ...lane, scope: "lane", token: null, reason }];
    if (!name.startsWith(prefix)) return [];
    const token = backing?.tokens.find(({ limits }) =>
      limits.some((limit) => laneName(limit) === laneName(lane) && name === prefix + limit.routeId),
    );
    return [{ ...lane, scope: "route", token: token?.symbol ?? null, reason }];
  });
}

/** The state of the bridge, from the database alone. */
export async function readOverview(
  { store, topology }: Context,
  config: RelayerConfig,
  healthCheck: HealthCheck,
): Promise<Overview> {
  const [health, alerts, backing] = await Promise.all([
    healthCheck.read(),
    store.alerts.list(),
    store.snapshots.backing(),
  ]);
  const chains = topology.chains.map(({ name, config: { chainId, bridge } }) => {
    const isPaused = (isOutbound: boolean, isInbound: boolean): boolean =>
      alerts.some((alert) => alert.name === pauseAlertName(name, isOutbound, isInbound));
    return {
      name,
      chainId,
      bridge: getAddress(bridge),
      explorerUrl: explorerUrlOf(config, name),
      isOutboundPaused: isPaused(true, false) || isPaused(true, true),
      isInboundPaused: isPaused(false, true) || isPaused(true, true),
    };
  });
  const halts = topology.lanes.flatMap((lane) => haltsOn(lane, alerts, backing));
  return { health, chains, halts, backing: backing ?? null };
}
