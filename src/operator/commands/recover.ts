import type { BridgeEnd } from "../bridge-end";
import { ChangeMaker } from "../changes";
import { defineCommand, toggle } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { withLogs } from "../ledger/bridge-log";
import { readHistory } from "../ledger/common-moment";
import type { History } from "../ledger/history";
import { findPredecessors, PREDECESSORS_FLAG, requireInService, requireWholeHistory } from "../ledger/predecessors";
import { requirePaused } from "../pausing";
import { planRecovery } from "../recovery/calls";
import { examine, type Findings } from "../recovery/findings";
import { checkLastSuspension, requireNewAttesters } from "../recovery/guards";
import { DIVERTED_FLAG, findDisputed, findDiverted } from "../recovery/intents";
import { planLedgers } from "../recovery/ledgers";
import { leftToDo, reportOf, showReport } from "../recovery/report";
import { API_FLAG, CHANGE_FLAGS } from "../shared-flags";
import type { Terminal } from "../terminal";

const WHY_PAUSED = "a recovery needs every bridge to stand still";

/** A hold that cannot be checked may be forged. Voiding or suspending a real one only has it delivered again. */
function warnOfPayableHolds(terminal: Terminal, history: History, { name }: BridgeEnd, { unchecked }: Findings): void {
  const { version, log } = history.on(name).current;
  const suspendedIn = log.suspensions.at(-1)?.blockNumber ?? -1;
  const holds = unchecked.filter(
    ({ chain, kind, blockNumber }) => chain === name && kind === "held" && blockNumber >= suspendedIn,
  );
  if (holds.length === 0) return;
  const remedy =
    version === 1 ? `${terminal.spell("bridge:void-hold")} --nonce` : terminal.spell("bridge:suspend-holds");
  terminal.warn(`${name} has holds that cannot be checked, and that can be paid after the pause. Run ${remedy}`);
}

export default defineCommand({
  flags: {
    ...CHANGE_FLAGS,
    api: API_FLAG,
    diverted: DIVERTED_FLAG,
    predecessors: PREDECESSORS_FLAG,
    topUp: toggle("Send BridgeLock what it is short of, from the owner's own funds"),
  },

  async run(args, context) {
    const { terminal } = context;
    const bridges = new DeployedBridges(args, context);
    const ends = await bridges.allEnds();
    await requireInService(ends);
    // Before the logs are read, which may take minutes, and again at the blocks that the plan is made for.
    for (const end of ends) await requirePaused(terminal, end, (await end.chain.header("latest")).number, WHY_PAUSED);
    terminal.say("This is for stolen attester keys. It is NOT for a reorg, after which it would pay transfers twice.");
    terminal.say();

    const predecessors = await findPredecessors(ends, args.predecessors);
    const { history, findings, report } = await withLogs(terminal, async (open) => {
      const history = await readHistory(bridges, open, predecessors);
      await requireWholeHistory(history);
      for (const end of ends) {
        const { current } = history.on(end.name);
        await requirePaused(terminal, end, current.head.number, WHY_PAUSED);
        await checkLastSuspension(current);
      }
      const findings = examine(history, findDiverted(history, args.diverted));
      const disputed = await findDisputed(bridges, history);
      const ledgers = await planLedgers(bridges, history, findings);
      return { history, findings, report: { ...(await reportOf(bridges, history, findings, disputed)), ...ledgers } };
    });
    showReport(terminal, report);
    if (!args.dryRun) await requireNewAttesters(terminal, history, findings);

    const maker = new ChangeMaker(bridges, { ...args, task: "recover" });
    await maker.apply(ends.flatMap((end) => planRecovery(end, findings, report, args.topUp)));
    const changes = await maker.conclude();
    if (changes.safeFiles.length > 0) {
      terminal.warn(
        "Execute these files in order, once, and before any unpause. Discard those of earlier runs. Then run again",
      );
    }
    for (const end of ends) warnOfPayableHolds(terminal, history, end, findings);

    const left = leftToDo(report, ends[0].described.bridge, args.topUp);
    for (const line of left) terminal.say(`LEFT TO DO: ${line}.`);
    if ([...findings.forgeries, ...findings.offspring].some(({ remedy }) => remedy === "none")) {
      terminal.say(`Version 1 cannot correct nonces. A successor can: see ${terminal.spell("bridge:migrate")}.`);
    }
    if (left.length > 0) process.exitCode = 1;
    return { ...changes, ok: left.length === 0, ...report, left };
  },
});
