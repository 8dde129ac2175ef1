import type { BridgeEnd } from "../bridge-end";
import { ChangeMaker } from "../changes";
import { defineCommand } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import type { History } from "../ledger/history";
import { PREDECESSORS_FLAG, requireInService } from "../ledger/predecessors";
import { requirePaused } from "../pausing";
import { planRecovery } from "../recovery/calls";
import type { Findings } from "../recovery/findings";
import { requireNewAttesters } from "../recovery/guards";
import { DIVERTED_FLAG } from "../recovery/intents";
import { investigate } from "../recovery/investigate";
import { leftToDo, showReport, warnOfSafeFiles } from "../recovery/report";
import { API_FLAG, CHANGE_FLAGS, TOP_UP_FLAG } from "../shared-flags";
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
    topUp: TOP_UP_FLAG,
  },

  async run(args, context) {
    const { terminal } = context;
    const bridges = new DeployedBridges(args, context);
    const ends = await bridges.allEnds();
    await requireInService(ends);
    // Before the logs are read, which may take minutes, and again at the blocks that the plan is made for.
    for (const end of ends) await requirePaused(terminal, end, (await end.chain.header("latest")).number, WHY_PAUSED);
    terminal.say("This is for stolen attester keys. It is NOT for a reorg: that needs goliath-bridge reconcile.");
    terminal.say();

    const { history, findings, report } = await investigate(bridges, {
      predecessors: args.predecessors,
      diverted: args.diverted ?? [],
      check: (end, block) => requirePaused(terminal, end, block, WHY_PAUSED),
    });
    showReport(terminal, report);
    if (!args.dryRun) await requireNewAttesters(terminal, history, findings);

    const maker = new ChangeMaker(bridges, { ...args, task: "recover" });
    await maker.apply(planRecovery(ends, findings, report, args.topUp));
    const changes = await maker.conclude();
    warnOfSafeFiles(terminal, changes);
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
