import { type Provider, ZeroAddress } from "ethers";

import { BridgeMint__factory } from "../../typechain-types";
import {
  type BridgeContract,
  connectBridge,
  FORWARDING_VERSION,
  readRoutes,
  readVersion,
  type Route,
} from "../sdk/bridge-contract";
import { CHAIN_NAMES, type ChainName, chainNameOf, CHAINS } from "../sdk/chains";
import { type ChainParameters, isForwarded, routesTo, type WantedRoutes } from "./chain-parameters";
import type { Settings } from "./setting-calls";

/** A route id of another chain, as a bridge has accepted it. */
export interface Acceptance {
  origin: ChainName;
  routeId: number;
  /** The local token. */
  token: string;
  /** Where BridgeLock sends the transfers on to, if it accepted the id as a forward route's. */
  forwardsTo?: ChainName;
}

/** What a bridge has of the things that its parameters decide. */
export interface BridgeState extends Settings {
  owner: string;
  pendingOwner: string;
  version: number;
  /** The other chains' bridges, once they are set. */
  remoteBridges: Partial<Record<ChainName, string>>;
  lastRouteId: number;
  /** A forward route has no rate limit. */
  routes: (Route & { rateLimit?: { capacity: bigint; windowSeconds: number } })[];
  /** Those of the route ids in the other chains' parameters that are accepted. */
  acceptedRoutes: Acceptance[];
  reserveRpc: bigint;
}

/** What `bridgeCreation` leaves, so that a run can be planned and priced before there is a contract to read. */
export function newBridgeState(parameters: ChainParameters, firstOwner: string): BridgeState {
  const { guardian, treasury, attesters, threshold } = parameters;
  return {
    owner: firstOwner,
    pendingOwner: ZeroAddress,
    guardian,
    treasury,
    attesters,
    threshold,
    holdDelaySeconds: 86_400,
    returnDelaySeconds: 7 * 86_400,
    payoutGas: { token: 300_000, coin: 800_000 },
    version: FORWARDING_VERSION,
    remoteBridges: {},
    lastRouteId: 0,
    routes: [],
    acceptedRoutes: [],
    reserveRpc: 0n,
  };
}

export async function readSettings(bridge: BridgeContract, blockTag: number | "latest" = "latest"): Promise<Settings> {
  const at = { blockTag };
  return {
    guardian: await bridge.guardian(at),
    treasury: await bridge.treasury(at),
    attesters: [...(await bridge.getAttesters(at))],
    threshold: Number(await bridge.threshold(at)),
    holdDelaySeconds: Number(await bridge.holdDelay(at)),
    returnDelaySeconds: Number(await bridge.returnDelay(at)),
    payoutGas: { token: Number(await bridge.tokenPayoutGas(at)), coin: Number(await bridge.coinPayoutGas(at)) },
  };
}

/** The route ids whose transfers `local` receives from `origin`. BridgeLock receives a spoke's forward routes too. */
function arrivingRouteIds(local: ChainName, origin: ChainName, wanted: WantedRoutes): number[] {
  if (isForwarded(origin, local)) return [];
  const destinations = local === "ethereum" ? CHAIN_NAMES : [local];
  return destinations.flatMap((destination) => routesTo(wanted, origin, destination)).map(({ routeId }) => routeId);
}

/** A bridge as far as it concerns the chains in `parameters`. */
export async function readBridgeState(
  side: ChainName,
  address: string,
  provider: Provider,
  parameters: Partial<Record<ChainName, WantedRoutes>>,
  blockTag: number | "latest" = "latest",
): Promise<BridgeState> {
  const at = { blockTag };
  const bridge = connectBridge(address, provider);
  const version = await readVersion(bridge, blockTag);
  const listed = await readRoutes(bridge, blockTag);

  const routes: BridgeState["routes"] = [];
  const acceptedRoutes: Acceptance[] = [];
  const remoteBridges: BridgeState["remoteBridges"] = {};
  for (const remote of CHAIN_NAMES) {
    const [wanted, kind]: [WantedRoutes | undefined, number] = [parameters[remote], CHAINS[remote].kind];
    if (remote === side || wanted === undefined) continue;
    const remoteBridge = (await bridge.chains(kind, at)).bridge;
    if (remoteBridge !== ZeroAddress) remoteBridges[remote] = remoteBridge;

    for (const route of listed.filter(({ chain }) => chain === kind)) {
      const limit = isForwarded(side, remote) ? undefined : await bridge.getRateLimit(kind, route.token, at);
      routes.push({ ...route, rateLimit: limit && { capacity: limit.capacity, windowSeconds: Number(limit.window) } });
    }
    for (const routeId of arrivingRouteIds(side, remote, wanted)) {
      const { token, firstNonce } = await bridge.inboundRoutes(kind, routeId, at);
      if (firstNonce === 0n) continue;
      const canForward = side === "ethereum" && version >= FORWARDING_VERSION;
      const forward = canForward ? await bridge.forwardRoutes(kind, routeId, at) : undefined;
      const forwardsTo = forward?.isForwarded ? chainNameOf(Number(forward.destinationChain)) : undefined;
      acceptedRoutes.push({ origin: remote, routeId, token, forwardsTo });
    }
  }

  return {
    owner: await bridge.owner(at),
    pendingOwner: await bridge.pendingOwner(at),
    ...(await readSettings(bridge, blockTag)),
    version,
    remoteBridges,
    lastRouteId: Number(await bridge.lastRouteId(at)),
    routes,
    acceptedRoutes,
    reserveRpc: side === "ethereum" ? 0n : await BridgeMint__factory.connect(address, provider).reserve(at),
  };
}
