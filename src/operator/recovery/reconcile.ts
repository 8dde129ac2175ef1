import { BridgeError } from "../../amounts";
import type { BridgeEnd } from "../bridge-end";
import { ChangeMaker, type ChangeReport } from "../changes";
import type { DeployedBridges } from "../deployed-bridges";
import type { History } from "../ledger/history";
import { requireInService } from "../ledger/predecessors";
import { requirePaused } from "../pausing";
import { planRecovery } from "./calls";
import { investigate } from "./investigate";
import { leftToDo, type RecoveryReport, showReport, warnOfSafeFiles } from "./report";
import { findRevocations, type Signed } from "./revocations";

export interface ReconcileOptions {
  predecessors: string[] | undefined;
  topUp: boolean;
  send: boolean;
  /** What a service had taken as final and had not seen settled. It may have had any of it signed. */
  unlanded: Signed[];
}

export type Reconciliation = ChangeReport & RecoveryReport & { ok: boolean; left: string[] };

/** Why the calls cannot be sent yet, if there is a reason. Nonces that are corrected now must not move again. */
async function whyNotYet(bridges: DeployedBridges, history: History, end: BridgeEnd): Promise<string[]> {
  const { head, log } = history.on(end.name).current;
  try {
    await requirePaused(bridges.terminal, end, head.number, "the calls need every bridge to stand still");
  } catch (error) {
    if (error instanceof BridgeError && error.code === "NOT_PAUSED") return [error.message];
    throw error;
  }
  const lastBlock = Math.max(
    log.departures.at(-1)?.blockNumber ?? 0,
    log.arrivals.findLast(({ amount }) => amount !== null)?.blockNumber ?? 0,
  );
  if (end.isLocal || (await end.chain.header("finalized")).number >= lastBlock) return [];
  return [`${end.name} has not finalized block ${lastBlock}, which has its last transfer. Run again then`];
}

/** Version 1 cannot correct a nonce, so the services have to be told to leave it alone. */
function settingsByHand({ forgeries, offspring, paidAlready }: RecoveryReport): string[] {
  const stuck = [...forgeries, ...offspring, ...paidAlready].filter(({ remedy }) => remedy === "none");
  return [...new Set(stuck.map(({ origin }) => origin))].map((name) => {
    const nonces = new Set(stuck.filter(({ origin }) => origin === name).map(({ nonce }) => `"${nonce}"`));
    return `Pay what is owed by hand. Then give every service "settledNonces": [${[...nonces].join(", ")}] under chains.${name}`;
  });
}

/** Says where the bridges' logs disagree and who is owed what, and prepares the calls that settle it. */
export async function reconcile(bridges: DeployedBridges, options: ReconcileOptions): Promise<Reconciliation> {
  const { terminal } = bridges;
  const ends = await bridges.allEnds();
  await requireInService(ends);
  const { history, findings, report } = await investigate(bridges, options);
  showReport(terminal, report);

  const revocations = findRevocations(history, findings, options.unlanded);
  const changes = planRecovery(ends, findings, report, options.topUp, revocations);
  const hasCalls = changes.some(({ calls }) => calls.length > 0);
  const obstacles = hasCalls ? (await Promise.all(ends.map((end) => whyNotYet(bridges, history, end)))).flat() : [];
  const maker = new ChangeMaker(bridges, { task: "reconcile", safe: !options.send, dryRun: obstacles.length > 0 });
  await maker.apply(changes);
  const made = await maker.conclude();
  warnOfSafeFiles(terminal, made);
  if (findings.forgeries.length > 0) {
    const recover = terminal.spell("bridge:recover");
    terminal.warn(
      `If no reorg explains these payouts, the attesters' keys are stolen: replace them, and use ${recover}`,
    );
  }

  const left = [...obstacles, ...leftToDo(report, ends[0].described.bridge, options.topUp), ...settingsByHand(report)];
  for (const line of left) terminal.say(`LEFT TO DO: ${line}.`);
  const ok = left.length === 0 && made.status !== "awaiting-owner";
  if (!ok) process.exitCode = 1;
  return { ...made, ok, ...report, left };
}
