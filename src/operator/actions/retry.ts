import { BridgeError } from "../../amounts";
import { bridgeCall } from "../../deployment/bridge-call";
import type { Action, KeyArguments } from "../../plugin/define-task";
import { invalidFlag, optional, readHash } from "../flags";
import { findHolds, type Hold, listHolds } from "../holds";
import { type Change, Operator } from "../operator";
import { Session } from "../session";
import type { Site } from "../site";
import type { Terminal } from "../terminal";
import { remoteKindOf } from "../tokens";
import { type Call, revertOf } from "../transactions";
import { inTokens } from "../wording";

interface Arguments extends KeyArguments {
  transfer?: string;
  all: boolean;
}

interface CheckedHold extends Hold {
  /** Why it cannot be paid now. Null if it can. */
  obstacle: string | null;
}

function retryCall(site: Site, hold: Hold): Call {
  const summary = `Pay ${inTokens(hold.amount, hold)} to ${hold.recipient}`;
  return bridgeCall(site.described.bridge, summary, "retryHold", [remoteKindOf(site), hold.nonce]);
}

async function obstacleTo(site: Site, hold: Hold): Promise<string | null> {
  if (hold.originTxHash === null) return "it matches no transfer, and may be forged";
  const failure = await revertOf(site, hold.recipient, retryCall(site, hold));
  if (failure === undefined) return null;
  const explanations: Record<string, string> = {
    TooEarly: `it was over the rate limit, and is held until ${hold.releaseAt}`,
    ReserveTooLow: "the reserve is too low: see bridge:fund-reserve",
    InboundPaused: `payouts on ${site.name} are paused`,
    RouteClosed: `its route is closed on ${site.name}`,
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

export const run: Action<Arguments> = async (args, terminal, hre) => {
  const txHash = optional(readHash, "transfer", args.transfer);
  if (txHash !== undefined && args.all) throw invalidFlag("--all", "pass it or a transfer, not both");
  const session = new Session(args, terminal, hre);
  const sites = await session.bothSites();
  const holds: CheckedHold[] = [];
  for (const hold of await (txHash ? findHolds(session, sites, txHash) : listHolds(session, sites))) {
    holds.push({ ...hold, obstacle: await obstacleTo(sites[hold.chain], hold) });
  }

  if (txHash === undefined) show(terminal, holds);
  else if (holds.length === 0) terminal.say("The transfer has been paid or returned already.");
  if (txHash === undefined && !args.all) return { holds };

  const changes = Object.values(sites).map((site): Change => {
    const payable = holds.filter(({ chain, obstacle }) => chain === site.name && obstacle === null);
    return { site, calls: payable.map((hold) => retryCall(site, hold)), openTo: "anyone" };
  });
  const operator = new Operator(session, { task: "retry", safe: false, dryRun: false });
  await operator.apply(changes);
  const stuck = txHash === undefined ? undefined : holds.find(({ obstacle }) => obstacle !== null);
  if (stuck)
    throw new BridgeError(`${inTokens(stuck.amount, stuck)} cannot be paid yet: ${stuck.obstacle}`, "STILL_HELD");
  return { ...operator.conclude(), holds };
};
