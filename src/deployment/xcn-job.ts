import { ZeroAddress } from "ethers";

import { Vault__factory, XcnPayout__factory, XcnReceiver__factory } from "../../typechain-types";
import { connectBridge } from "../sdk/bridge-contract";
import { creationOf } from "./creations";
import { addressOrStandIn, type DeployTarget, settledBlock } from "./deploy-target";
import { creationStep, type Job, leadingSteps, type Ownership, type Plan, withHandover } from "./steps";

export const XCN_TAG = "xcn";
export const XCN_CONTRACTS = {
  Vault: Vault__factory,
  XcnReceiver: XcnReceiver__factory,
  XcnPayout: XcnPayout__factory,
};

/** Vault has no owner. */
const OWNED_CONTRACTS = ["XcnReceiver", "XcnPayout"];

async function readOwnership(target: DeployTarget, name: string, deployer: string): Promise<Ownership> {
  const address = addressOrStandIn(target, name);
  if (!(name in target.record.data.contracts)) return { name, address, owner: deployer, pendingOwner: ZeroAddress };
  // They have the bridges' two-step ownership.
  const contract = connectBridge(address, target.node.provider);
  const at = { blockTag: await settledBlock(target) };
  return { name, address, owner: await contract.owner(at), pendingOwner: await contract.pendingOwner(at) };
}

async function plan(target: DeployTarget, deployer: string): Promise<Plan> {
  const creations = Object.entries(XCN_CONTRACTS)
    .filter(([name]) => !(name in target.record.data.contracts))
    .map(([name, factory]) => creationStep(name, creationOf(name, factory, [])));
  const handovers = await Promise.all(
    OWNED_CONTRACTS.map(async (name) => withHandover(await readOwnership(target, name, deployer), target.owner)),
  );
  // The handovers do not depend on each other, so one that waits for the owner must not hold up the next.
  const own = handovers.flatMap((steps) => leadingSteps(steps, deployer));
  const others = handovers.flat().filter((step) => !own.includes(step));
  return { steps: [...creations, ...own, ...others], later: [] };
}

/** Vault, XcnReceiver and XcnPayout on Goliath. */
export function xcnJob(target: DeployTarget, deployer: string): Job {
  return { tag: XCN_TAG, target, plan: () => plan(target, deployer) };
}
