import type { BridgeContract } from "../sdk/bridge-contract";
import { isExecutionFailure } from "../sdk/node-faults";

export interface Identity {
  version: number;
  isLock: boolean;
  localChain: number;
  defaultChain: number;
  inheritedRouteId: number;
  /** Zero on BridgeLock. */
  homeChainId: number;
}

/** Undefined for a contract of version 1, which reverts. An outage says nothing about the version, and is thrown. */
export async function readIdentity(bridge: BridgeContract): Promise<Identity | undefined> {
  try {
    const { version, isLock, localChain, defaultChain, inheritedRouteId, homeChainId } = await bridge.getIdentity();
    return {
      version: Number(version),
      isLock,
      localChain: Number(localChain),
      defaultChain: Number(defaultChain),
      inheritedRouteId: Number(inheritedRouteId),
      homeChainId: Number(homeChainId),
    };
  } catch (error) {
    if (isExecutionFailure(error)) return undefined;
    throw error;
  }
}
