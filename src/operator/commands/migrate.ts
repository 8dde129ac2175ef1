import { ZeroAddress } from "ethers";

import { BridgeError } from "../../amounts";
import type { Chain } from "../../chain/chain";
import { moment } from "../../deployment/figures";
import { shortPath } from "../../files/short-path";
import type { BridgeEnd } from "../bridge-end";
import { ChangeMaker } from "../changes";
import { defineCommand, positional } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag, missingFlag, readRole } from "../flag-values";
import { withLogs } from "../ledger/bridge-log";
import { readHistory } from "../ledger/common-moment";
import type { History } from "../ledger/history";
import { findPredecessors, PREDECESSORS_FLAG, requireInService, requireWholeHistory } from "../ledger/predecessors";
import { handOverCalls, noticeCalls } from "../migration/hand-over";
import { describeSuccessor } from "../migration/new-description";
import { checkSuccessor, type Move, preparationCalls } from "../migration/successor";
import { repointingCalls, takeOverCalls } from "../migration/take-over";
import { findInboundRoutes } from "../migration/unpaid-nonces";
import { listRoutes } from "../named-routes";
import { requirePaused } from "../pausing";
import type { Call } from "../send-call";
import { CHANGE_FLAGS, ONE_CHAIN_FLAG } from "../shared-flags";

/** The step at which a run stopped. */
type Stage = "notice" | "hand-over" | "take-over" | "other-chains" | "done";

/** One run of docs/contracts.md, "Moving to a successor". Each step is planned from the chains, so a run can stop anywhere. */
class Migration {
  private history: History | undefined;

  constructor(
    private readonly bridges: DeployedBridges,
    private readonly maker: ChangeMaker,
    private readonly move: Move,
    private readonly predecessors: Chain[],
  ) {}

  async advance(others: BridgeEnd[]): Promise<Stage> {
    const { bridges, move } = this;
    const { end, address } = move;
    const routes = await listRoutes(bridges, end);
    // Once another chain knows the successor, it may have run, and its ledger must never be set to the old one's again.
    let isTakenOver = false;
    for (const { name, bridge } of others) {
      const listed = (await bridge.chains(end.described.kind)).bridge;
      if (![ZeroAddress, end.described.bridge, address].includes(listed)) {
        throw new BridgeError(`The bridge on ${name} is paired with ${listed} on ${end.name}`, "INVALID_SUCCESSOR");
      }
      isTakenOver ||= listed === address;
    }
    const isRetired = await end.bridge.isRetired();
    // Notices may overlap, but hand-overs may not.
    if (!isRetired) await requireInService(others);
    if (isTakenOver && !isRetired) {
      const message = `Another chain is paired with ${address} already, though the old bridge has handed nothing over`;
      throw new BridgeError(`${message}. Pair it with the old bridge again first`, "INVALID_SUCCESSOR");
    }

    if (!isTakenOver) {
      const notice = isRetired ? [] : await noticeCalls(move);
      if (!(await this.apply([...(await preparationCalls(bridges, move)), ...notice]))) return "notice";
      if (!isRetired && !(await this.hasNoticeRun())) return "notice";

      const { current } = (await this.readHistory()).on(end.name);
      const handOver = handOverCalls(move, current, routes);
      if (!(await this.apply(handOver))) return "hand-over";

      const history = handOver.length === 0 && this.history ? this.history : await this.readHistory();
      const old = history.on(end.name).current;
      if (!(await end.bridge.isRetired({ blockTag: old.head.number })) || handOverCalls(move, old, routes).length > 0) {
        throw new BridgeError(`The nodes do not show the whole hand-over yet. Run again`, "INCOMPLETE_HISTORY");
      }
      const inbound = await findInboundRoutes(bridges, history, end);
      if (!(await this.apply(await takeOverCalls(move, old, routes, inbound)))) return "take-over";
    }
    const changes = await Promise.all(
      others.map(async (other) => ({ end: other, calls: await repointingCalls(move, other, routes) })),
    );
    return (await this.maker.apply(changes)) ? "done" : "other-chains";
  }

  /** What the operator should know before the successor is unpaused, if this run has read the logs. */
  advise(): void {
    const {
      history,
      bridges: { terminal },
      move: { end },
    } = this;
    if (history === undefined) return;
    const waiting = [...history.legs.values()].filter((leg) => leg.origin === end.name && history.isInFlight(leg));
    if (waiting.length > 0) {
      terminal.warn(
        `${waiting.length} of the old bridge's transfers are not delivered. Keep its relayer running until they are`,
      );
    }
    if (history.standingUses().some((use) => history.verdictOn(use) === "forged")) {
      const command = `${terminal.spell("bridge:recover")} with the old description in --predecessors`;
      terminal.warn(`Some nonces have forged uses. Before you unpause the successor, run ${command}`);
    }
  }

  private apply(calls: Call[]): Promise<boolean> {
    return this.maker.apply([{ end: this.move.end, calls }]);
  }

  private async hasNoticeRun(): Promise<boolean> {
    const { bridge, chain } = this.move.end;
    const migratableAt = Number(await bridge.migratableAt());
    if ((await chain.header("latest")).time >= migratableAt) return true;
    this.bridges.terminal.say(
      `The notice runs until ${moment(migratableAt)}. Then pause the old bridge, and run this again.`,
    );
    return false;
  }

  private async readHistory(): Promise<History> {
    const {
      bridges,
      move: { end },
    } = this;
    const { number: head } = await end.chain.header("latest");
    await requirePaused(bridges.terminal, end, head, "it must be before it hands over");
    this.history = await withLogs(bridges.terminal, (open) => readHistory(bridges, open, this.predecessors));
    await requireWholeHistory(this.history);
    return this.history;
  }
}

export default defineCommand({
  flags: {
    ...CHANGE_FLAGS,
    address: positional("The bridge that is to take over (default: the one that has been announced)", readRole),
    chain: ONE_CHAIN_FLAG,
    predecessors: PREDECESSORS_FLAG,
  },

  async run(args, context) {
    const { terminal } = context;
    const name = args.chain ?? new DeployedBridges(args, context).chosen.network?.side;
    if (name === undefined) throw missingFlag("--chain");
    const bridges = new DeployedBridges(args, context, name);
    const [end, ends] = [await bridges.endOn(name), await bridges.allEnds()];
    const announced = await end.bridge.successor();
    const address = args.address ?? announced;
    if (address === ZeroAddress) throw invalidFlag("address", `missing, and ${name} has announced no successor`);
    if (address !== announced && (await end.bridge.isRetired())) {
      throw invalidFlag("address", `the bridge on ${name} has begun to hand over to ${announced}`);
    }

    const move = await checkSuccessor(bridges, end, address);
    const maker = new ChangeMaker(bridges, { ...args, task: "migrate" });
    const migration = new Migration(bridges, maker, move, await findPredecessors(ends, args.predecessors));
    const stage = await migration.advance(ends.filter((other) => other !== end));
    const report = await maker.conclude();
    if (report.status === "awaiting-owner")
      terminal.say("Once the owner has sent that, run this again for the next step.");
    migration.advise();

    const description = stage === "done" && !args.dryRun ? await describeSuccessor(bridges, move) : null;
    if (description !== null) {
      terminal.say(`The successor's description is ${shortPath(description)}. Every command needs it from now on.`);
      terminal.say(`Lift the pause with ${terminal.spell("bridge:unpause")}, and give it to the relayer and the apps.`);
    }
    return { ...report, stage, successor: address, description };
  },
});
