import { existsSync } from "node:fs";

import { descriptionSchema } from "../chain/description";
import { readJsonFile } from "../files/read-json";
import { writeJsonFile } from "../files/write-json";
import type { ChainDeployment } from "../sdk/deployment";
import { BRIDGE_NAMES } from "./bridge-job";
import { chainEntries, defaultChainOf, type PerChain, SIDES } from "./bridged-chains";
import type { DeployTarget } from "./deploy-target";
import type { BridgeSurvey } from "./wiring";

/**
 * Writes what the SDK and the relayer read. What others added to this bridge's description, such as `api`, is kept.
 *
 * A further spoke is left out until it and BridgeLock know each other. The relayer and the commands, `pause` among
 * them, refuse a description whose bridges are not paired, and an owner may take days to sign.
 */
export function writeDescription(path: string, targets: PerChain<DeployTarget>, surveys: PerChain<BridgeSurvey>): void {
  const existing = existsSync(path) ? readJsonFile(path, descriptionSchema) : undefined;
  const kept = SIDES.every((side) => existing?.[side].bridge === surveys[side].bridge) ? existing : undefined;
  const described = chainEntries(surveys).flatMap(([name, { bridge, tokens, state }]): [string, ChainDeployment][] => {
    const isPaired = defaultChainOf(name) in state.remoteBridges && name in surveys.ethereum.state.remoteBridges;
    if (!isPaired && !SIDES.some((side) => side === name)) return [];
    const { node, record } = targets[name] as DeployTarget;
    const startBlock = record.data.contracts[BRIDGE_NAMES[name]]?.blockNumber;
    const { chainId } = node.network;
    return [
      [name, { chainId, rpc: node.publishableRpc, bridge, tokens: { ...kept?.[name]?.tokens, ...tokens }, startBlock }],
    ];
  });
  writeJsonFile(path, { version: 1, ...kept, ...Object.fromEntries(described) });
}
