import { checkBalance } from "./cost";
import { DeploymentError } from "./deployment-error";
import type { DeployRun } from "./open-run";
import { StepSender } from "./step-sender";
import { isChange, isCreation, type Job, leadingSteps, type Step } from "./steps";

/** A rerun must not silently undo what the owner has done since, such as replacing a stolen attester key. */
function refuseUnaskedChanges({ options, targets, side }: DeployRun, job: Job, steps: Step[]): void {
  const changes = steps.filter(isChange);
  if (options.isUpdate || changes.length === 0 || !targets[side].record.data.finished.includes(job.tag)) return;
  throw new DeploymentError(
    `This deployment was finished, and now differs from its parameters. Nothing was sent. Bring the file up to date, ` +
      `or add --update to send: ${changes.map(({ summary }) => summary).join("; ")}`,
  );
}

/** Sends until the job has nothing left that the deployer can do. */
async function sendJob(job: Job, sender: StepSender, deployer: string): Promise<void> {
  for (let isPlanCurrent = false; !isPlanCurrent;) {
    isPlanCurrent = true;
    for (const step of leadingSteps((await job.plan()).steps, deployer)) {
      isPlanCurrent = (await sender.send(step)) && !isCreation(step);
      if (!isPlanCurrent) break;
    }
  }
}

/** Prices all the jobs together, so that nothing is spent unless everything can be, then sends them. */
export async function executeRun(run: DeployRun, jobs: Job[]): Promise<void> {
  const { options, wallet } = run;
  const { node, record } = run.targets[run.side];
  const log = (line: string): void => options.log(line);
  const deployer = wallet.address;
  log(`${node.network.name}: chain ${node.network.chainId}${node.isLocal ? ", a local node" : ""}, as ${deployer}.`);

  const sender = new StepSender(node, wallet, record, log, options);
  await sender.recover();

  const now: Step[] = [];
  const priced: Step[] = [];
  for (const job of jobs) {
    const { steps, later } = await job.plan();
    const own = leadingSteps(steps, deployer);
    if (!options.isDryRun) refuseUnaskedChanges(run, job, own);
    now.push(...own);
    priced.push(...leadingSteps([...steps, ...later], deployer));
  }
  if (now.length === 0) return log("Nothing to send.");

  log("To send:");
  for (const { summary } of now) log(`  ${summary}`);
  if (priced.length > now.length) log(`The estimate includes ${priced.length - now.length} more for a later run.`);
  await checkBalance(node, deployer, priced, options.fees ?? {}, log);
  if (options.isDryRun) return log("This is a dry run, so nothing was sent.");
  for (const job of jobs) await sendJob(job, sender, deployer);
}
