import type { BridgeEnd } from "../bridge-end";
import type { DeployedBridges } from "../deployed-bridges";
import { withLogs } from "../ledger/bridge-log";
import { readHistory } from "../ledger/common-moment";
import type { History } from "../ledger/history";
import { findPredecessors, requireWholeHistory } from "../ledger/predecessors";
import type { Use } from "../ledger/uses";
import { examine, type Findings } from "./findings";
import { checkLastSuspension } from "./guards";
import { findDisputed, findDiverted } from "./intents";
import { planLedgers } from "./ledgers";
import { type RecoveryReport, reportOf } from "./report";

export interface Investigation {
  history: History;
  findings: Findings;
  report: RecoveryReport;
}

interface Inquiry {
  predecessors: string[] | undefined;
  /** For stolen keys: the payouts that `--diverted` names. Without it, withdrawals by intent are taken as they are. */
  diverted?: string[];
  /** Runs on each bridge, at the block that the findings are for. */
  check?(end: BridgeEnd, block: number): Promise<void>;
}

/** Reads every bridge's logs, and works out what they do not explain. */
export async function investigate(bridges: DeployedBridges, inquiry: Inquiry): Promise<Investigation> {
  const ends = await bridges.allEnds();
  const predecessors = await findPredecessors(ends, inquiry.predecessors);
  return withLogs(bridges.terminal, async (open) => {
    const history = await readHistory(bridges, open, predecessors);
    await requireWholeHistory(history);
    for (const end of ends) {
      const { current } = history.on(end.name);
      await inquiry.check?.(end, current.head.number);
      await checkLastSuspension(current);
    }
    const findings = examine(history, findDiverted(history, inquiry.diverted));
    const disputed = inquiry.diverted ? await findDisputed(bridges, history) : new Map<Use, string>();
    const ledgers = await planLedgers(bridges, history, findings);
    return { history, findings, report: { ...(await reportOf(bridges, history, findings, disputed)), ...ledgers } };
  });
}
