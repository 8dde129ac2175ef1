import { checkBalance } from "./cost";
import type { DeployTarget } from "./deploy-target";
import { DeploymentError } from "./deployment-error";
import type { DeployRun } from "./open-run";
import { StepSender } from "./step-sender";
import { isCreation, type Job, leadingSteps, needsUpdate, type Step } from "./steps";

/** Lists and prices what one chain lacks. Resolves to whether the deployer has anything to send there now. */
async function review({ options, wallet }: DeployRun, { node, record }: DeployTarget, jobs: Job[]): Promise<boolean> {
  const log = (line: string): void => options.log(line);
  const list = (title: string, steps: Step[]): void => {
    if (steps.length > 0) for (const line of [title, ...steps.map(({ summary }) => `  ${summary}`)]) log(line);
  };
  const [now, priced, changes]: [Step[], Step[], Step[]] = [[], [], []];
  for (const job of jobs) {
    const { steps, later } = await job.plan();
    now.push(...leadingSteps(steps, wallet.address));
    priced.push(...leadingSteps([...steps, ...later], wallet.address));
    changes.push(...[...steps, ...later].filter((step) => needsUpdate(step, record.data.finished.includes(job.tag))));
  }

  // A rerun must not silently undo what the owner has done since, such as replacing a stolen attester key. Nor may it
  // hand the owner a Safe file that does.
  if (changes.length > 0 && !options.isUpdate && !options.isDryRun) {
    throw new DeploymentError(
      `${node.network.name} differs from its parameters. Nothing was sent or written. Bring the file up to date, ` +
        `or add --update to send: ${changes.map(({ summary }) => summary).join("; ")}`,
    );
  }
  if (options.isDryRun) list("Only with --update:", changes);
  if (now.length === 0) log("Nothing to send.");
  list("To send:", now);
  // Another chain's turn in this same run may be all that the rest waits for.
  if (now.length === 0 && (priced.length === 0 || options.networks.length === 1)) return false;
  if (priced.length > now.length) log(`The estimate includes ${priced.length - now.length} more for a later turn.`);
  await checkBalance(node, wallet.address, priced, options.fees ?? {}, log);
  return now.length > 0;
}

/** Sends until the job has nothing left that the deployer can do. Resolves to whether it sent anything. */
async function sendJob(job: Job, sender: StepSender, deployer: string): Promise<boolean> {
  let hasSent = false;
  for (let isPlanCurrent = false; !isPlanCurrent;) {
    isPlanCurrent = true;
    for (const step of leadingSteps((await job.plan()).steps, deployer)) {
      hasSent = true;
      isPlanCurrent = (await sender.send(step)) && !isCreation(step);
      if (!isPlanCurrent) break;
    }
  }
  return hasSent;
}

/**
 * Prices all the jobs together, so that nothing is spent unless everything can be, then sends them. Several chains
 * take turns, until none can go on. `confirm` is asked before the first transaction.
 */
export async function executeRun(run: DeployRun, jobs: Job[], confirm?: () => Promise<void>): Promise<void> {
  const { options, wallet } = run;
  const log = (line: string): void => options.log(line);
  const turns: { job: Job; sender: StepSender }[] = [];
  let hasWork = false;
  for (const target of run.targets) {
    const { node, record } = target;
    const { name, chainId } = node.network;
    log(`${name}: chain ${chainId}${node.isLocal ? ", a local node" : ""}, as ${wallet.address}.`);
    const sender = new StepSender(node, wallet, record, log, options);
    await sender.recover();
    const own = jobs.filter((job) => job.target === target);
    hasWork = (await review(run, target, own)) || hasWork;
    turns.push(...own.map((job) => ({ job, sender })));
  }
  if (!hasWork) return;
  if (options.isDryRun) return log("This is a dry run, so nothing was sent.");

  await confirm?.();
  while (hasWork) {
    hasWork = false;
    for (const { job, sender } of turns) hasWork = (await sendJob(job, sender, wallet.address)) || hasWork;
    if (run.targets.length === 1) return;
  }
}
