import { ZeroAddress } from "ethers";

import { type BridgeState, newBridgeState, readBridgeState } from "./bridge-state";
import { bridgeCreation, bridgedTokenCreation } from "./creations";
import { addressOrStandIn, type BridgeTarget, settledBlock } from "./deploy-target";
import { type BothSides, type ChainParameters, otherSide, type SideName } from "./parameters";
import { type CreationStep, creationStep, type Job, type Plan, withHandover } from "./steps";
import { type BridgeSurvey, planWiring } from "./wiring";

export const BRIDGE_TAG = "bridge";
export const BRIDGE_NAMES = { ethereum: "BridgeLock", goliath: "BridgeMint" } as const;

/** A side as it is, with stand-ins for the contracts in `creations`, which it still lacks. */
export type SurveyWithCreations = BridgeSurvey & { name: SideName; creations: CreationStep[] };

async function currentState(
  target: BridgeTarget,
  bridge: string,
  parameters: BothSides<ChainParameters>,
): Promise<BridgeState> {
  const { network, provider } = target.node;
  const block = await settledBlock(target);
  if (target.lastReading?.block !== block) {
    target.lastReading = { block, state: await readBridgeState(network.side, bridge, provider, parameters, block) };
  }
  return target.lastReading.state;
}

export async function surveySide(
  targets: BothSides<BridgeTarget>,
  name: SideName,
  deployer: string,
): Promise<SurveyWithCreations> {
  const target = targets[name];
  const { contracts } = target.record.data;
  const parameters = { ethereum: targets.ethereum.parameters, goliath: targets.goliath.parameters };
  const bridge = addressOrStandIn(target, BRIDGE_NAMES[name]);
  const isDeployed = BRIDGE_NAMES[name] in contracts;
  const creations = isDeployed ? [] : [creationStep(BRIDGE_NAMES[name], bridgeCreation(name, parameters, deployer))];
  const state = isDeployed
    ? await currentState(target, bridge, parameters)
    : newBridgeState(target.parameters, deployer);

  // A token that the owner listed by other means has no record, and must not be deployed again.
  const findListed = (symbol: string): string | undefined => {
    const original = parameters.ethereum.tokens.find((token) => token.symbol === symbol);
    return state.routes.find(({ remoteToken }) => remoteToken === original?.address)?.token;
  };
  const tokens: Record<string, string> = {};
  for (const token of target.parameters.tokens) {
    if (token.address === ZeroAddress) continue;
    const recordName = `Bridged${token.symbol}`;
    const address = token.address ?? findListed(token.symbol) ?? contracts[recordName]?.address;
    if (address === undefined) creations.push(creationStep(recordName, bridgedTokenCreation(token, bridge)));
    tokens[token.symbol] = address ?? addressOrStandIn(target, recordName);
  }

  return { name, parameters: target.parameters, bridge, tokens, state, creations };
}

/** Deploy, wire once the other side exists, open once it accepts, and only then hand over. */
export function planBridge(local: SurveyWithCreations, remote: SurveyWithCreations): Plan {
  const { name, bridge: address, state, creations, parameters } = local;
  const { calls, waiting } = planWiring(local, remote);
  const ownership = { name: BRIDGE_NAMES[name], address, owner: state.owner, pendingOwner: state.pendingOwner };
  const steps = withHandover(ownership, parameters.owner, [...calls, ...waiting]);

  const firstOpening = steps.findIndex(({ summary }) => summary === waiting[0]?.summary);
  const readyCount = remote.creations.length > 0 ? 0 : firstOpening === -1 ? steps.length : firstOpening;
  return { steps: [...creations, ...steps.slice(0, readyCount)], later: steps.slice(readyCount) };
}

export function bridgeJob(targets: BothSides<BridgeTarget>, side: SideName, deployer: string): Job {
  return {
    tag: BRIDGE_TAG,
    target: targets[side],
    plan: async () =>
      planBridge(await surveySide(targets, side, deployer), await surveySide(targets, otherSide(side), deployer)),
  };
}
