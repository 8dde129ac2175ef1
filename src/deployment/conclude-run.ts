import { rmSync } from "node:fs";
import { join } from "node:path";

import { shortPath } from "../files/short-path";
import { writeJsonFile } from "../files/write-json";
import { BRIDGE_TAG, planBridge, surveyBridges } from "./bridge-job";
import { chainEntries, type PerChain } from "./bridged-chains";
import { type BridgeTarget, type DeployTarget, settledBlock } from "./deploy-target";
import type { DeployRun } from "./open-run";
import { safeBatch } from "./safe-batch";
import { type CallStep, isCreation, type Job, leadingSteps, needsUpdate, type Plan, type Step } from "./steps";
import { whyNotForwarded } from "./wiring";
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

/** What the bridge's jobs leave for others. */
interface BridgeOutcome {
  description: string | null;
  elsewhere: StepsElsewhere[];
  /** Why the forward routes are left out, if they are. */
  shortfall?: string;
}

function isUpdate({ record }: DeployTarget, steps: Step[]): boolean {
  return steps.some((step) => needsUpdate(step, record.data.finished.includes(BRIDGE_TAG)));
}

function commandFor({ options }: DeployRun, { node }: DeployTarget, withUpdate: boolean): string {
  const spokes = options.with ? ` --with ${options.with.join()}` : "";
  return options.commandFor(node.network) + spokes + (withUpdate ? " --update" : "");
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
  bridge: PerChain<BridgeTarget>,
): Promise<BridgeOutcome> {
  const surveys = await surveyBridges(bridge, wallet.address);
  const elsewhere = chainEntries(bridge)
    .filter(([, target]) => !targets.includes(target))
    .map(([name, target]) => ({ target, steps: planBridge(surveys, name).steps }));
  const shortfall = whyNotForwarded(Object.values(surveys));
  if (shortfall) options.log(shortfall);
  if (options.isDryRun || Object.values(surveys).some(({ creations }) => creations.length > 0)) {
    return { description: null, elsewhere, shortfall };
  }

  const description = join(directory, `${bridge.ethereum.node.network.pair}.json`);
  writeDescription(description, bridge, surveys);
  options.log(`The description is in ${shortPath(description)}.`);
  return { description, elsewhere, shortfall };
}

/** `rerun` is the command to go on with once the owner has sent this run's calls, if there are any. */
function nextAction(
  run: DeployRun,
  { elsewhere, shortfall }: BridgeOutcome,
  rerun?: string,
): [RunReport["status"], string] {
  for (const { target, steps } of elsewhere) {
    const own = leadingSteps(steps, run.wallet.address);
    if (own.length > 0) return ["unfinished", `Next: ${commandFor(run, target, isUpdate(target, own))}`];
  }
  if (rerun) return ["awaiting-owner", `Next: the owner sends the calls above. Then run ${rerun}`];
  const awaited = elsewhere.find(({ steps }) => steps.length > 0);
  if (!awaited)
    return ["done", `Done: everything ${shortfall ? "but the forward routes " : ""}is as the parameters say.`];
  const { target, steps } = awaited;
  const advice = `See them with ${commandFor(run, target, isUpdate(target, steps))}`;
  return ["awaiting-owner", `Next: the owner has calls to send on ${target.node.network.name}. ${advice}`];
}

/** Writes what a run leaves for others, and ends with one line that starts with `Next:` or `Done:`. */
export async function concludeRun(run: DeployRun, jobs: Job[]): Promise<RunReport> {
  const { options, bridge } = run;
  const safeFiles: string[] = [];
  if (options.isDryRun) {
    if (bridge) await concludeBridge(run, bridge);
    return { status: "planned", description: null, safeFiles };
  }
  let rerun: string | undefined;
  let isRerunUpdate = false;
  for (const job of jobs) {
    const { target, tag } = job;
    const plan = await job.plan();
    // Another chain has moved on during this run.
    const own = leadingSteps(plan.steps, run.wallet.address);
    if (own.length > 0) {
      options.log(`Next: ${commandFor(run, target, isUpdate(target, own))}`);
      return { status: "unfinished", description: null, safeFiles };
    }

    const files = await handOverCalls(run, job, plan);
    safeFiles.push(...files);
    isRerunUpdate ||= options.isUpdate === true && isUpdate(target, [...plan.steps, ...plan.later]);
    if (files.length > 0) rerun = commandFor(run, target, isRerunUpdate);
    const { finished } = target.record.data;
    if (plan.later.length === 0 && !finished.includes(tag)) target.record.update({ finished: [...finished, tag] });
  }
  const outcome = bridge ? await concludeBridge(run, bridge) : { description: null, elsewhere: [] };
  const [status, line] = nextAction(run, outcome, rerun);
  options.log(line);
  return { status, description: outcome.description, safeFiles };
}
