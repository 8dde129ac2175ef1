import { BRIDGE_TAG, bridgeJob } from "./bridge-job";
import type { DeployRun } from "./open-run";
import type { SideName } from "./parameters";
import type { Job } from "./steps";
import { XCN_TAG, xcnJob } from "./xcn-job";

/** What can be deployed on each side. */
export const TAGS: Record<SideName, string[]> = { ethereum: [BRIDGE_TAG], goliath: [BRIDGE_TAG, XCN_TAG] };

/** The jobs that some tags give a run, chain by chain. */
export function jobsOf({ targets, bridge, wallet }: DeployRun, tags = TAGS.goliath): Job[] {
  return targets.flatMap((target) => {
    const { side } = target.node.network;
    const has = (tag: string): boolean => tags.includes(tag) && TAGS[side].includes(tag);
    return [
      ...(has(BRIDGE_TAG) && bridge ? [bridgeJob(bridge, side, wallet.address)] : []),
      ...(has(XCN_TAG) ? [xcnJob(target, wallet.address)] : []),
    ];
  });
}
