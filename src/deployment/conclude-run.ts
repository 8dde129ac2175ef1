import { rmSync } from "node:fs";
import { join } from "node:path";

import { shortPath } from "../files/short-path";
import { writeJsonFile } from "../files/write-json";
import { BRIDGE_TAG, planBridge, surveySide } from "./bridge-job";
import type { DeployRun } from "./open-run";
import { otherSide, type SideName, SIDES } from "./parameters";
import { safeBatch } from "./safe-batch";
import { type CallStep, isChange, isCreation, type Job, leadingSteps, type Plan, type Step } from "./steps";
import { writeDescription } from "./write-description";

function commandFor({ targets }: DeployRun, side: SideName, steps: Step[] = []): string {
  const { node, record } = targets[side];
  const flag = steps.some(isChange) && record.data.finished.includes(BRIDGE_TAG) ? " --update" : "";
  return `npx hardhat deploy --network ${node.network.name}${flag}`;
}

/** Writes the calls that are somebody else's as a Safe batch, and says whether there are any. */
async function handOverCalls(run: DeployRun, job: Job, { steps }: Plan): Promise<boolean> {
  const { options, directory, side } = run;
  const { network, provider } = run.targets[side].node;
  const path = join(directory, `${network.name}.${job.tag}.safe.json`);
  const remaining = steps.filter((step): step is CallStep => !isCreation(step));
  const owner = remaining[0]?.from;
  if (owner === undefined) {
    rmSync(path, { force: true });
    return false;
  }

  const calls = leadingSteps(remaining, owner);
  writeJsonFile(path, safeBatch(network, owner, calls));
  options.log(`For ${owner} to send, from the Safe Transaction Builder file ${shortPath(path)}:`);
  for (const { summary } of calls) options.log(`  ${summary}`);
  if ((await provider.getCode(owner)) === "0x") {
    options.log(`That address is no contract on ${network.name}. If it is a key's, run again with that key.`);
  }
  return true;
}

/** Writes the description once every contract exists, and returns what the other chain's bridge can do now. */
async function concludeBridge({ options, targets, side, wallet, directory }: DeployRun): Promise<Step[]> {
  const sides = {
    ethereum: await surveySide(targets, "ethereum", wallet.address),
    goliath: await surveySide(targets, "goliath", wallet.address),
  };
  if (SIDES.every((name) => sides[name].creations.length === 0)) {
    const path = join(directory, `${targets[side].node.network.pair}.json`);
    writeDescription(path, targets, sides);
    options.log(`The description is in ${shortPath(path)}.`);
  }
  return planBridge(sides[otherSide(side)], sides[side]).steps;
}

function nextAction(run: DeployRun, awaitsOwner: boolean, stepsElsewhere: Step[]): string {
  const { side, targets, wallet } = run;
  const other = otherSide(side);
  const ownElsewhere = leadingSteps(stepsElsewhere, wallet.address);
  if (ownElsewhere.length > 0) return `Next: ${commandFor(run, other, ownElsewhere)}`;
  if (awaitsOwner) return `Next: the owner sends the calls above. Then run ${commandFor(run, side)}`;
  if (stepsElsewhere.length === 0) return "Done: everything is as the parameters say.";
  return `Next: the owner has calls to send on ${targets[other].node.network.name}. See them with ${commandFor(run, other)}`;
}

/** Writes what a run leaves for others, and ends with one line that starts with `Next:` or `Done:`. */
export async function concludeRun(run: DeployRun, jobs: Job[]): Promise<void> {
  const { options, side } = run;
  if (options.isDryRun) return;
  const { record } = run.targets[side];
  let awaitsOwner = false;
  for (const job of jobs) {
    const plan = await job.plan();
    // The other chain has moved on during this run.
    const own = leadingSteps(plan.steps, run.wallet.address);
    if (own.length > 0) return options.log(`Next: ${commandFor(run, side, own)}`);

    awaitsOwner = (await handOverCalls(run, job, plan)) || awaitsOwner;
    const { finished } = record.data;
    if (plan.later.length === 0 && !finished.includes(job.tag)) record.update({ finished: [...finished, job.tag] });
  }
  const stepsElsewhere = jobs.some(({ tag }) => tag === BRIDGE_TAG) ? await concludeBridge(run) : [];
  options.log(nextAction(run, awaitsOwner, stepsElsewhere));
}
