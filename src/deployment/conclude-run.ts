import { rmSync } from "node:fs";
import { join } from "node:path";

import { shortPath } from "../files/short-path";
import { writeJsonFile } from "../files/write-json";
import { BRIDGE_TAG, planBridge, surveySide } from "./bridge-job";
import { type BridgeTarget, type DeployTarget, settledBlock } from "./deploy-target";
import type { DeployRun } from "./open-run";
import { type BothSides, otherSide, SIDES } from "./parameters";
import { safeBatch } from "./safe-batch";
import { type CallStep, isCreation, type Job, leadingSteps, needsUpdate, type Plan, type Step } from "./steps";
import { writeDescription } from "./write-description";

export interface RunReport {
  /** `unfinished`: the deployer has more to send. `planned`: a dry run. */
  status: "done" | "awaiting-owner" | "unfinished" | "planned";
  /** The description's path, once every contract of the bridge exists. */
  description: string | null;
  safeFiles: string[];
}

/** What a chain that the run does not send to still lacks. */
interface StepsElsewhere {
  target: DeployTarget;
  steps: Step[];
}

function commandFor({ options }: DeployRun, { node, record }: DeployTarget, steps: Step[]): string {
  const isUpdate = steps.some((step) => needsUpdate(step, record.data.finished.includes(BRIDGE_TAG)));
  return options.commandFor(node.network) + (isUpdate ? " --update" : "");
}

/** Writes the calls that are somebody else's as a Safe batch, and returns its path if there are any. */
async function handOverCalls({ options, directory }: DeployRun, job: Job, { steps }: Plan): Promise<string[]> {
  const { network, provider } = job.target.node;
  const path = join(directory, `${network.name}.${job.tag}.safe.json`);
  const remaining = steps.filter((step): step is CallStep => !isCreation(step));
  const owner = remaining[0]?.from;
  if (owner === undefined) {
    rmSync(path, { force: true });
    return [];
  }

  const calls = leadingSteps(remaining, owner);
  writeJsonFile(path, safeBatch(network, owner, calls, Date.now(), await settledBlock(job.target)));
  options.log(`For ${owner} to send, from the Safe Transaction Builder file ${shortPath(path)}:`);
  for (const { summary } of calls) options.log(`  ${summary}`);
  if ((await provider.getCode(owner)) === "0x") {
    options.log(`That address is no contract on ${network.name}. If it is a key's, run again with that key.`);
  }
  return [path];
}

/** Writes the description once every contract exists. */
async function concludeBridge(
  { options, targets, wallet, directory }: DeployRun,
  bridge: BothSides<BridgeTarget>,
): Promise<{ description: string | null; elsewhere: StepsElsewhere | undefined }> {
  const sides = {
    ethereum: await surveySide(bridge, "ethereum", wallet.address),
    goliath: await surveySide(bridge, "goliath", wallet.address),
  };
  const other = SIDES.find((side) => !targets.includes(bridge[side]));
  const elsewhere = other && { target: bridge[other], steps: planBridge(sides[other], sides[otherSide(other)]).steps };
  if (SIDES.some((side) => sides[side].creations.length > 0)) return { description: null, elsewhere };

  const description = join(directory, `${bridge.ethereum.node.network.pair}.json`);
  writeDescription(description, bridge, sides);
  options.log(`The description is in ${shortPath(description)}.`);
  return { description, elsewhere };
}

/** `rerun` is the command to go on with once the owner has sent this run's calls, if there are any. */
function nextAction(run: DeployRun, rerun?: string, elsewhere?: StepsElsewhere): [RunReport["status"], string] {
  const ownElsewhere = leadingSteps(elsewhere?.steps ?? [], run.wallet.address);
  if (elsewhere && ownElsewhere.length > 0)
    return ["unfinished", `Next: ${commandFor(run, elsewhere.target, ownElsewhere)}`];
  if (rerun) return ["awaiting-owner", `Next: the owner sends the calls above. Then run ${rerun}`];
  if (!elsewhere?.steps.length) return ["done", "Done: everything is as the parameters say."];
  const { target, steps } = elsewhere;
  const advice = `See them with ${commandFor(run, target, steps)}`;
  return ["awaiting-owner", `Next: the owner has calls to send on ${target.node.network.name}. ${advice}`];
}

/** Writes what a run leaves for others, and ends with one line that starts with `Next:` or `Done:`. */
export async function concludeRun(run: DeployRun, jobs: Job[]): Promise<RunReport> {
  const { options, bridge } = run;
  const safeFiles: string[] = [];
  if (options.isDryRun) return { status: "planned", description: null, safeFiles };
  let rerun: string | undefined;
  for (const job of jobs) {
    const { target, tag } = job;
    const plan = await job.plan();
    // The other chain has moved on during this run.
    const own = leadingSteps(plan.steps, run.wallet.address);
    if (own.length > 0) {
      options.log(`Next: ${commandFor(run, target, own)}`);
      return { status: "unfinished", description: null, safeFiles };
    }

    const files = await handOverCalls(run, job, plan);
    safeFiles.push(...files);
    if (files.length > 0) rerun = commandFor(run, target, options.isUpdate ? plan.steps : []);
    const { finished } = target.record.data;
    if (plan.later.length === 0 && !finished.includes(tag)) target.record.update({ finished: [...finished, tag] });
  }
  const { description = null, elsewhere } = bridge ? await concludeBridge(run, bridge) : {};
  const [status, line] = nextAction(run, rerun, elsewhere);
  options.log(line);
  return { status, description, safeFiles };
}
