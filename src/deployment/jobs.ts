import { BRIDGE_TAG, bridgeJob } from "./bridge-job";
import type { BridgedChain } from "./bridged-chains";
import type { DeployRun } from "./open-run";
import type { Job } from "./steps";
import { XCN_TAG, xcnJob } from "./xcn-job";

/** What can be deployed on each chain. */
export const TAGS: Record<BridgedChain, string[]> = {
  ethereum: [BRIDGE_TAG],
  goliath: [BRIDGE_TAG, XCN_TAG],
  base: [BRIDGE_TAG],
};

/** The jobs that some tags give a run, chain by chain. */
export function jobsOf({ targets, bridge, wallet }: DeployRun, tags = TAGS.goliath): Job[] {
  return targets.flatMap((target) => {
    const { side } = target.node.network;
    const has = (tag: string): boolean => tags.includes(tag) && TAGS[side].includes(tag);
    return [
      ...(has(BRIDGE_TAG) && bridge ? [bridgeJob(bridge, target, wallet.address)] : []),
      ...(has(XCN_TAG) ? [xcnJob(target, wallet.address)] : []),
    ];
  });
}
