import { type Provider, ZeroAddress } from "ethers";

import { BridgeMint__factory } from "../../typechain-types";
import { type BridgeContract, connectBridge, readRoutes, type Route } from "../sdk/bridge-contract";
import { CHAINS } from "../sdk/chains";
import { type BothSides, type ChainParameters, otherSide, type SideName } from "./parameters";
import type { Settings } from "./setting-calls";

/** What a bridge has of the things that its parameters decide. */
export interface BridgeState extends Settings {
  owner: string;
  pendingOwner: string;
  /** The other chain's bridge. Zero until it is set. */
  remoteBridge: string;
  lastRouteId: number;
  routes: (Route & { rateLimit: { capacity: bigint; windowSeconds: number } })[];
  /** The local token of each of the other chain's route ids that is accepted. */
  acceptedRoutes: Map<number, string>;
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
    remoteBridge: ZeroAddress,
    lastRouteId: 0,
    routes: [],
    acceptedRoutes: new Map(),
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

export async function readBridgeState(
  side: SideName,
  address: string,
  provider: Provider,
  parameters: BothSides<Pick<ChainParameters, "tokens">>,
  blockTag: number | "latest" = "latest",
): Promise<BridgeState> {
  const at = { blockTag };
  const bridge = connectBridge(address, provider);
  const remoteKind: number = CHAINS[otherSide(side)].kind;

  const routes: BridgeState["routes"] = [];
  for (const route of await readRoutes(bridge, blockTag)) {
    if (route.chain !== remoteKind) continue;
    const { capacity, window } = await bridge.getRateLimit(remoteKind, route.token, at);
    routes.push({ ...route, rateLimit: { capacity, windowSeconds: Number(window) } });
  }
  const acceptedRoutes = new Map<number, string>();
  for (const { routeId } of parameters[otherSide(side)].tokens) {
    const { token, firstNonce } = await bridge.inboundRoutes(remoteKind, routeId, at);
    if (firstNonce !== 0n) acceptedRoutes.set(routeId, token);
  }

  return {
    owner: await bridge.owner(at),
    pendingOwner: await bridge.pendingOwner(at),
    ...(await readSettings(bridge, blockTag)),
    remoteBridge: (await bridge.chains(remoteKind, at)).bridge,
    lastRouteId: Number(await bridge.lastRouteId(at)),
    routes,
    acceptedRoutes,
    reserveRpc: side === "goliath" ? await BridgeMint__factory.connect(address, provider).reserve(at) : 0n,
  };
}
