import { type Wallet } from "ethers";

import { shortPath } from "../files/short-path";
import type { BridgeEnd } from "./bridge-end";
import type { DeployedBridges } from "./deployed-bridges";
import { sortSafeFiles, writeSafeFile } from "./safe-files";
import { type Call, failedCall, refuseIfPending, revertOf, sendCall } from "./send-call";

/** The calls that one bridge lacks, in order. They are planned from its state, so a second run has none. */
export interface Change {
  end: BridgeEnd;
  calls: Call[];
  /** Who may send them besides the owner. */
  openTo?: "guardian" | "treasury" | "anyone";
  /** Who counts as the owner, if not the present one. */
  owner?: string;
}

interface ReportedCall extends Call {
  chain: string;
  /** Null unless it was sent. */
  txHash: string | null;
}

export interface ChangeReport {
  /** `awaiting-owner`: at least one call is only in a Safe file. `planned`: a dry run. */
  status: "unchanged" | "planned" | "sent" | "awaiting-owner";
  calls: ReportedCall[];
  safeFiles: string[];
}

interface ChangeOptions {
  safe?: boolean;
  dryRun?: boolean;
  /** Names the Safe files. */
  task: string;
  /** An emergency: no question is asked, and a waiting transaction is no obstacle. */
  isUrgent?: boolean;
  /** The changes are among those that the deployment's parameter files decide. */
  isInParameters?: boolean;
}

/** Makes changes: with the key where it has the right, and otherwise as a Safe file for the owner. */
export class ChangeMaker {
  private readonly report: ChangeReport = { status: "unchanged", calls: [], safeFiles: [] };
  private readonly ends = new Set<BridgeEnd>();
  private isConfirmed = false;
  private isLive = false;

  constructor(
    private readonly bridges: DeployedBridges,
    private readonly options: ChangeOptions,
  ) {}

  /** Resolves to whether the chains now have all of the changes. */
  async apply(changes: Change[]): Promise<boolean> {
    for (const { end } of changes) this.ends.add(end);
    const needed = changes.filter(({ calls }) => calls.length > 0);
    this.isLive ||= needed.some(({ end }) => !end.isLocal);
    if (this.options.dryRun) {
      for (const change of needed) this.list(change, "to be sent");
      for (const change of needed) this.record(change, "planned");
      return needed.length === 0;
    }

    const plans = await Promise.all(
      needed.map(async (change) => ({ ...change, signer: await this.signerFor(change) })),
    );
    await this.approve(plans.flatMap(({ signer, ...change }) => (signer ? { ...change, signer } : [])));
    for (const { signer, ...change } of plans) {
      if (signer) await this.send(change, signer);
      else await this.leaveToOwner(change);
    }
    return plans.every(({ signer }) => signer !== undefined);
  }

  /** Ends with a line that says where things stand. */
  async conclude(): Promise<ChangeReport> {
    const { terminal } = this.bridges;
    const { status } = this.report;
    // That may read many logs, for which an emergency has no time.
    if (!this.options.isUrgent && !this.options.dryRun)
      for (const end of this.ends) await sortSafeFiles(this.bridges, end);
    if (this.isLive && this.options.isInParameters) {
      terminal.say("If the parameter files have this setting, change it there too, or their next update undoes it.");
    }
    const lines = {
      unchanged: "Nothing to do.",
      planned: "This was a dry run: nothing was sent.",
      sent: "Done.",
      "awaiting-owner": "NOT DONE YET: the owner must send what is in the Safe file.",
    };
    terminal.say(lines[status]);
    return this.report;
  }

  /** Undefined if the calls are for the owner to send. */
  private async signerFor({ end, openTo, ...change }: Change): Promise<Wallet | undefined> {
    const { keys } = this.bridges;
    if (openTo === "anyone") return keys.wallet(end, "owner");
    if (this.options.safe) return undefined;

    const owner = change.owner ?? (await end.bridge.owner());
    // A multisig has no key to miss. For a pause, the guardian's is missed all the same.
    const isKeyless = !end.isLocal && !keys.isConfigured && openTo !== "guardian";
    if (isKeyless && (await end.chain.hasCode(owner))) return undefined;
    for (const wallet of openTo === "guardian" ? keys.walletsForPause(end) : [keys.wallet(end, "owner")]) {
      if (wallet.address === owner || (openTo && wallet.address === (await end.bridge[openTo]()))) return wallet;
      const role = `${change.owner ? "new " : ""}owner${openTo ? ` or the ${openTo}` : ""}`;
      this.bridges.terminal.say(`${end.name}: ${wallet.address} is not the ${role}.`);
    }
    return undefined;
  }

  /** Asks once in a run, before the first transaction on a live network. */
  private async approve(plans: (Change & { signer: Wallet })[]): Promise<void> {
    if (this.options.isUrgent) return;
    for (const { end, signer } of plans) await refuseIfPending(this.bridges, end, signer);
    if (this.isConfirmed || plans.every(({ end }) => end.isLocal)) return;
    for (const plan of plans) this.list(plan, `about to be sent by ${plan.signer.address}`);
    await this.bridges.terminal.confirm("This is a live network. Go ahead?");
    this.isConfirmed = true;
  }

  private async send({ end, calls }: Change, signer: Wallet): Promise<void> {
    for (const call of calls) {
      this.record({ end, calls: [call] }, "sent", await sendCall(this.bridges, end, signer, call));
    }
  }

  private async leaveToOwner(change: Change): Promise<void> {
    const { end, calls } = change;
    const owner = change.owner ?? (await end.bridge.owner());
    // Signers should not gather for a batch that fails. Only the first call can be tried: the rest may build on it.
    for (const call of calls.slice(0, 1)) {
      const refusal = await revertOf(end, owner, call);
      if (refusal) throw failedCall(end, call, refusal);
    }
    const path = writeSafeFile(this.bridges, end, this.options.task, owner, calls);
    this.list(change, `for the owner ${owner} to send from ${shortPath(path)}`);
    this.report.safeFiles.push(path);
    this.record(change, "awaiting-owner");
  }

  private list({ end, calls }: Change, lead: string): void {
    const { terminal } = this.bridges;
    terminal.say(`${end.name} (chain ${end.described.chainId}), ${lead}:`);
    for (const { summary } of calls) terminal.say(`  ${summary}`);
  }

  private record({ end, calls }: Change, status: ChangeReport["status"], txHash: string | null = null): void {
    for (const { summary, to, data, valueRpc } of calls) {
      this.report.calls.push({ chain: end.name, summary, to, data, valueRpc, txHash });
    }
    if (this.report.status !== "awaiting-owner") this.report.status = status;
  }
}

/** For a command that plans each chain's change by itself, and makes them all in one go. */
export async function makeChanges(
  bridges: DeployedBridges,
  options: ChangeOptions,
  ends: BridgeEnd[],
  plan: (end: BridgeEnd) => Promise<Change>,
): Promise<ChangeReport> {
  const maker = new ChangeMaker(bridges, options);
  await maker.apply(await Promise.all(ends.map(plan)));
  return maker.conclude();
}
