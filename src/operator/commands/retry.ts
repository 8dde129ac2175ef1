import { BridgeError } from "../../amounts";
import { bridgeCall } from "../../deployment/bridge-call";
import { inTokens } from "../../deployment/figures";
import { readVersion } from "../../sdk/bridge-contract";
import { CHAINS } from "../../sdk/chains";
import type { BridgeEnd } from "../bridge-end";
import { type Change, ChangeMaker } from "../changes";
import { defineCommand, positional, toggle } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag, readHash } from "../flag-values";
import { findHolds, type Hold, listHolds } from "../holds";
import { type Call, revertOf } from "../send-call";
import { SENDING_FLAGS } from "../shared-flags";
import type { Terminal } from "../terminal";

interface CheckedHold extends Hold {
  /** Why it cannot be paid now. Null if it can. */
  obstacle: string | null;
}

function retryCall(end: BridgeEnd, hold: Hold): Call {
  const summary = `Pay ${inTokens(hold.amount, hold)} to ${hold.recipient}`;
  return bridgeCall(end.described.bridge, summary, "retryHold", [CHAINS[hold.origin].kind, hold.nonce]);
}

/** Only a first leg's retry is refused, for what stops it from going on. */
function whyNotForwarded({ details }: BridgeError): string {
  const { refusal = "" } = (details.args ?? {}) as { refusal?: string };
  const explanations: Record<string, string> = {
    RouteClosed: "ethereum is paused outbound, or has closed its route to the destination",
    InvalidAmount: "the destination cannot represent its amount",
    InvalidRecipient: "its recipient is a bridge, a token or a system address",
    ExceedsLedger: "the destination's ledger has no room for it",
  };
  return `it cannot be sent on: ${explanations[refusal] ?? refusal}`;
}

async function obstacleTo(end: BridgeEnd, hold: Hold, paysEarly: boolean, terminal: Terminal): Promise<string | null> {
  if (hold.originTxHash === null) return "it matches no transfer, and may be forged";
  const failure = await revertOf(end, hold.recipient, retryCall(end, hold));
  if (failure === undefined) return null;
  const explanations: Record<string, string> = {
    TooEarly: `it was over the rate limit, and is held until ${hold.releaseAt}${paysEarly ? ", or until the limit has room for it" : ""}`,
    HoldSuspended: "the owner has suspended it, so the attesters must deliver it again, which the relayer sees to",
    TransferRefused: whyNotForwarded(failure),
    NotHeld: "it has just been settled",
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
    const ends = await bridges.allEnds();
    const holds: CheckedHold[] = [];
    const found = await (txHash ? findHolds(bridges, txHash) : listHolds(bridges));
    for (const end of ends) {
      const here = found.filter(({ chain }) => chain === end.name);
      const paysEarly = here.length > 0 && (await readVersion(end.bridge)) > 1;
      for (const hold of here) holds.push({ ...hold, obstacle: await obstacleTo(end, hold, paysEarly, terminal) });
    }

    if (txHash === undefined) show(terminal, holds);
    else if (holds.length === 0) terminal.say("The transfer has been paid or returned already.");
    if (txHash === undefined && !args.all) return { holds };

    const maker = new ChangeMaker(bridges, { task: "retry" });
    const now = Date.now();
    const isEarly = ({ reason, releaseAt }: Hold): boolean => reason === "RateLimited" && Date.parse(releaseAt) > now;
    const payable = holds.filter(({ obstacle }) => obstacle === null);
    const changeOf = (end: BridgeEnd, chosen: Hold[]): Change => {
      const calls = chosen.filter(({ chain }) => chain === end.name).map((hold) => retryCall(end, hold));
      return { end, calls, openTo: "anyone" };
    };
    await maker.apply(
      ends.map((end) =>
        changeOf(
          end,
          payable.filter((hold) => !isEarly(hold)),
        ),
      ),
    );
    // Each early payout uses up some of the limit that the next was counting on.
    for (const hold of payable.filter(isEarly)) {
      const end = await bridges.endOn(hold.chain);
      hold.obstacle = await obstacleTo(end, hold, true, terminal);
      if (hold.obstacle === null) await maker.apply([changeOf(end, [hold])]);
      else if (args.all) terminal.say(`${inTokens(hold.amount, hold)} stays held: ${hold.obstacle}`);
    }
    const stuck = txHash === undefined ? undefined : holds.find(({ obstacle }) => obstacle !== null);
    if (stuck)
      throw new BridgeError(`${inTokens(stuck.amount, stuck)} cannot be paid yet: ${stuck.obstacle}`, "STILL_HELD");
    return { ...(await maker.conclude()), holds };
  },
});
