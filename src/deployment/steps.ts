import { ZeroAddress } from "ethers";

import { type BridgeCall, bridgeCall } from "./bridge-call";
import type { Creation } from "./creations";
import type { DeployTarget } from "./deploy-target";

/** One transaction of a deployment. */
export type Step = CreationStep | CallStep;

export interface CreationStep {
  summary: string;
  /** Its name in the record. */
  name: string;
  creation: Creation;
}

export interface CallStep extends BridgeCall {
  /** Who has the right to make it. */
  from: string;
  /** It only takes an ownership that was offered. */
  isAcceptance?: boolean;
}

export function isCreation(step: Step): step is CreationStep {
  return "creation" in step;
}

/** Whether a step may undo somebody's decision. A bridge is created with its roles, so no first run replaces one. */
export function needsUpdate(step: Step, isFinished: boolean): boolean {
  if (isCreation(step)) return isFinished;
  return step.replacesRole === true || step.isCorrection === true || (isFinished && step.isAcceptance !== true);
}

export function creationStep(name: string, creation: Creation): CreationStep {
  return { summary: `Deploy ${name}`, name, creation };
}

/** What one tag still needs on one chain. */
export interface Plan {
  /** In order. A step that follows a creation names a stand-in address, so the plan is made again after each. */
  steps: Step[];
  /** What must wait for the other chain. It is only priced. */
  later: Step[];
}

/** One tag's part of the deployment on one chain, which says what it lacks whenever it is asked. */
export interface Job {
  tag: string;
  target: DeployTarget;
  plan(): Promise<Plan>;
}

export interface Ownership {
  name: string;
  address: string;
  owner: string;
  pendingOwner: string;
}

/** Gives `calls` to whoever can make them, and surrounds them with what is left of the handover to `wantedOwner`. */
export function withHandover(contract: Ownership, wantedOwner: string, calls: BridgeCall[] = []): CallStep[] {
  const { name, address, owner, pendingOwner } = contract;
  const by = (from: string, ...list: BridgeCall[]): CallStep[] => list.map((call) => ({ ...call, from }));
  const offer = (summary: string, to: string): BridgeCall => bridgeCall(address, summary, "transferOwnership", [to]);
  const acceptance = {
    ...bridgeCall(address, `Accept the ownership of ${name}`, "acceptOwnership"),
    from: wantedOwner,
    isAcceptance: true,
  };

  if (owner === wantedOwner) {
    const withdrawal = pendingOwner === ZeroAddress ? [] : [offer(`Withdraw the offer of ${name}`, ZeroAddress)];
    return by(owner, ...withdrawal, ...calls);
  }
  if (pendingOwner === wantedOwner) return [acceptance, ...by(wantedOwner, ...calls)];
  return [...by(owner, ...calls, offer(`Offer ${name} to ${wantedOwner}`, wantedOwner)), acceptance];
}

/** The steps that `account` can make now: those before the first that is somebody else's. */
export function leadingSteps<T extends Step>(steps: T[], account: string): T[] {
  const end = steps.findIndex((step) => !isCreation(step) && step.from !== account);
  return end === -1 ? steps : steps.slice(0, end);
}
