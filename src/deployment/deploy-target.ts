import { setTimeout as sleep } from "node:timers/promises";

import { dataSlice, getAddress, id } from "ethers";

import type { BridgeState } from "./bridge-state";
import type { ChainNode } from "./connect-node";
import { DeploymentError } from "./deployment-error";
import type { ChainParameters } from "./parameters";
import type { NetworkRecord } from "./record";

/** One network, as a run knows it. */
export interface DeployTarget {
  node: ChainNode;
  record: NetworkRecord;
  /** Who is to own what is deployed there. */
  owner: string;
}

export interface BridgeTarget extends DeployTarget {
  parameters: ChainParameters;
  /** The last reading of the bridge. A run plans many times, and mostly at the same block. */
  lastReading?: { block: number; state: BridgeState };
}

const CATCH_UP_SECONDS = 30;

/** A block to read at that has every recorded transaction. Behind a load balancer, `latest` may not. */
export async function settledBlock({ node, record }: DeployTarget): Promise<number> {
  const { lastBlock } = record.data;
  for (let waited = 0; waited < CATCH_UP_SECONDS; waited++) {
    const block = await node.provider.getBlockNumber();
    if (block >= lastBlock) return block;
    await sleep(1000);
  }
  throw new DeploymentError(
    `The node at ${node.network.urlVariable} has not reached block ${lastBlock}. Run again later`,
  );
}

/** A contract's recorded address, or one that stands in for it in a plan until it is deployed. */
export function addressOrStandIn({ node, record }: DeployTarget, name: string): string {
  return record.data.contracts[name]?.address ?? getAddress(dataSlice(id(`${node.network.name} ${name}`), 12));
}

/** Checks a record against its chain. A local node that has been restarted simply starts again. */
export async function checkRecord(target: DeployTarget): Promise<void> {
  const { node, record } = target;
  const { contracts, lastBlock, pending } = record.data;
  if (node.isLocal) {
    const isAhead = pending && pending.nonce > (await node.provider.getTransactionCount(pending.from, "pending"));
    if (isAhead || lastBlock > (await node.provider.getBlockNumber())) return record.forget();
  }
  const block = await settledBlock(target);
  for (const [name, { address }] of Object.entries(contracts)) {
    if ((await node.provider.getCode(address, block)) !== "0x") continue;
    if (node.isLocal) return record.forget();
    throw new DeploymentError(
      `${record.path} has ${name} at ${address}, where ${node.network.name} has no code. ` +
        `Check ${node.network.urlVariable}, and remove the entry only if its transaction is gone for good`,
    );
  }
}
