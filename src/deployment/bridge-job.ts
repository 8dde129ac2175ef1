import { ZeroAddress } from "ethers";

import { ChainKind } from "../sdk/chains";
import { type BridgeState, newBridgeState, readBridgeState } from "./bridge-state";
import { type BridgedChain, mapChains, mapChainsInTurn, otherChains, type PerChain } from "./bridged-chains";
import type { ChainParameters, TokenParameters } from "./chain-parameters";
import { bridgeCreation, bridgedTokenCreation } from "./creations";
import { addressOrStandIn, type BridgeTarget, type DeployTarget, settledBlock } from "./deploy-target";
import { DeploymentError } from "./deployment-error";
import { type CreationStep, creationStep, type Job, type Plan, withHandover } from "./steps";
import { type BridgeSurvey, planWiring } from "./wiring";

export const BRIDGE_TAG = "bridge";
export const BRIDGE_NAMES = { ethereum: "BridgeLock", goliath: "BridgeMint", base: "BridgeMint" } as const;

/** A bridge as it is, with stand-ins for the contracts in `creations`, which it still lacks. */
export type SurveyWithCreations = BridgeSurvey & { name: BridgedChain; creations: CreationStep[] };

async function currentState(
  target: BridgeTarget,
  bridge: string,
  parameters: PerChain<ChainParameters>,
): Promise<BridgeState> {
  const { network, provider } = target.node;
  const block = await settledBlock(target);
  if (target.lastReading?.block !== block) {
    target.lastReading = { block, state: await readBridgeState(network.side, bridge, provider, parameters, block) };
  }
  return target.lastReading.state;
}

/** The other bridges would be told the file's decimals, and would scale every transfer by them. */
function refuseChangedDecimals({ node, record }: DeployTarget, recordName: string, token: TokenParameters): void {
  const [, , deployedWith = token.decimals] = record.data.contracts[recordName]?.args ?? [];
  if (deployedWith === token.decimals) return;
  throw new DeploymentError(
    `tokens.${token.symbol}: ${recordName} on ${node.network.name} has ${String(deployedWith)} decimals, not ${token.decimals}`,
  );
}

async function surveyBridge(
  target: BridgeTarget,
  parameters: PerChain<ChainParameters>,
  deployer: string,
): Promise<SurveyWithCreations> {
  const name = target.node.network.side;
  const { contracts } = target.record.data;
  const bridge = addressOrStandIn(target, BRIDGE_NAMES[name]);
  const isDeployed = BRIDGE_NAMES[name] in contracts;
  const creations = isDeployed ? [] : [creationStep(BRIDGE_NAMES[name], bridgeCreation(name, parameters, deployer))];
  const state = isDeployed
    ? await currentState(target, bridge, parameters)
    : newBridgeState(target.parameters, deployer);

  // A token that the owner listed by other means has no record, and must not be deployed again.
  const findListed = (symbol: string): string | undefined => {
    const original = parameters.ethereum.tokens.find((token) => token.symbol === symbol);
    const routesHome = state.routes.filter(({ chain }) => chain === (ChainKind.Eth as number));
    return routesHome.find(({ remoteToken }) => remoteToken === original?.address)?.token;
  };
  const tokens: Record<string, string> = {};
  for (const token of target.parameters.tokens) {
    if (token.address === ZeroAddress) continue;
    const recordName = `Bridged${token.symbol}`;
    const address = token.address ?? findListed(token.symbol) ?? contracts[recordName]?.address;
    if (address === contracts[recordName]?.address) refuseChangedDecimals(target, recordName, token);
    if (address === undefined) creations.push(creationStep(recordName, bridgedTokenCreation(token, bridge)));
    tokens[token.symbol] = address ?? addressOrStandIn(target, recordName);
  }

  return { name, parameters: target.parameters, bridge, tokens, state, creations };
}

export function surveyBridges(
  targets: PerChain<BridgeTarget>,
  deployer: string,
): Promise<PerChain<SurveyWithCreations>> {
  const parameters = mapChains(targets, (target) => target.parameters);
  return mapChainsInTurn(targets, (target) => surveyBridge(target, parameters, deployer));
}

/** Deploy, wire once the other bridges exist, open once they accept, and only then hand over. */
export function planBridge(surveys: PerChain<SurveyWithCreations>, name: BridgedChain): Plan {
  const [local, remotes] = [surveys[name] as SurveyWithCreations, otherChains(surveys, name)];
  const { bridge: address, state, creations, parameters } = local;
  const { calls, waiting } = planWiring(local, ...remotes);
  const ownership = { name: BRIDGE_NAMES[name], address, owner: state.owner, pendingOwner: state.pendingOwner };
  const steps = withHandover(ownership, parameters.owner, [...calls, ...waiting]);

  const firstWaiting = steps.findIndex(({ data }) => data === waiting[0]?.data);
  const areAllDeployed = remotes.every((remote) => remote.creations.length === 0);
  const readyCount = !areAllDeployed ? 0 : firstWaiting === -1 ? steps.length : firstWaiting;
  return { steps: [...creations, ...steps.slice(0, readyCount)], later: steps.slice(readyCount) };
}

export function bridgeJob(targets: PerChain<BridgeTarget>, target: DeployTarget, deployer: string): Job {
  const plan = async (): Promise<Plan> => planBridge(await surveyBridges(targets, deployer), target.node.network.side);
  return { tag: BRIDGE_TAG, target, plan };
}
