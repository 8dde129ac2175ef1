import { BridgeError } from "../../amounts";
import { bridgeCall } from "../../deployment/bridge-call";
import { inTokens } from "../../deployment/figures";
import type { BridgeEnd } from "../bridge-end";
import { type Change, ChangeMaker } from "../changes";
import { defineCommand, positional, toggle } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag, readHash } from "../flag-values";
import { findHolds, type Hold, listHolds } from "../holds";
import { remoteKindOf } from "../named-routes";
import { SENDING_FLAGS } from "../shared-flags";
import type { Terminal } from "../terminal";
import { type Call, revertOf } from "../transactions";

interface CheckedHold extends Hold {
  /** Why it cannot be paid now. Null if it can. */
  obstacle: string | null;
}

function retryCall(end: BridgeEnd, hold: Hold): Call {
  const summary = `Pay ${inTokens(hold.amount, hold)} to ${hold.recipient}`;
  return bridgeCall(end.described.bridge, summary, "retryHold", [remoteKindOf(end), hold.nonce]);
}

async function obstacleTo(end: BridgeEnd, hold: Hold, terminal: Terminal): Promise<string | null> {
  if (hold.originTxHash === null) return "it matches no transfer, and may be forged";
  const failure = await revertOf(end, hold.recipient, retryCall(end, hold));
  if (failure === undefined) return null;
  const explanations: Record<string, string> = {
    TooEarly: `it was over the rate limit, and is held until ${hold.releaseAt}`,
    ReserveTooLow: `the reserve is too low: see ${terminal.spell("bridge:fund-reserve")}`,
    InboundPaused: `payouts on ${end.name} are paused`,
    RouteClosed: `its route is closed on ${end.name}`,
  };
  return (
    explanations[String(failure.details.errorName)] ?? `the recipient or the token refuses it (${failure.message})`
  );
}

function show(terminal: Terminal, holds: CheckedHold[]): void {
  const rows = holds.map((hold) => [
    hold.chain,
    inTokens(hold.amount, hold),
    hold.recipient,
    hold.originTxHash ?? `nonce ${hold.nonce}`,
    hold.obstacle === null ? "yes" : `no: ${hold.obstacle}`,
  ]);
  if (rows.length === 0) terminal.say("No payout is held.");
  else terminal.table([["Held on", "Amount", "Recipient", "Sent in", "Can be paid"], ...rows]);
}

export default defineCommand({
  flags: {
    ...SENDING_FLAGS,
    transfer: positional("The hash of the transaction that sent it. Without it: a list of the holds", readHash),
    all: toggle("Retry every hold that can be paid now"),
  },

  async run(args, context) {
    const { terminal } = context;
    const txHash = args.transfer;
    if (txHash !== undefined && args.all) throw invalidFlag("--all", "pass it or a transfer, not both");
    const bridges = new DeployedBridges(args, context);
    const ends = await bridges.bothEnds();
    const holds: CheckedHold[] = [];
    for (const hold of await (txHash ? findHolds(bridges, ends, txHash) : listHolds(bridges, ends))) {
      holds.push({ ...hold, obstacle: await obstacleTo(ends[hold.chain], hold, terminal) });
    }

    if (txHash === undefined) show(terminal, holds);
    else if (holds.length === 0) terminal.say("The transfer has been paid or returned already.");
    if (txHash === undefined && !args.all) return { holds };

    const changes = Object.values(ends).map((end): Change => {
      const payable = holds.filter(({ chain, obstacle }) => chain === end.name && obstacle === null);
      return { end, calls: payable.map((hold) => retryCall(end, hold)), openTo: "anyone" };
    });
    const maker = new ChangeMaker(bridges, { task: "retry" });
    await maker.apply(changes);
    const stuck = txHash === undefined ? undefined : holds.find(({ obstacle }) => obstacle !== null);
    if (stuck)
      throw new BridgeError(`${inTokens(stuck.amount, stuck)} cannot be paid yet: ${stuck.obstacle}`, "STILL_HELD");
    return { ...(await maker.conclude()), holds };
  },
});
