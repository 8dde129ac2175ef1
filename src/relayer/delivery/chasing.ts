import type { Outcome } from "../../chain/bridge-logs";
import type { Header } from "../../chain/chain";
import { RevertError } from "../../chain/rpc-pool";
import { returnOf } from "../attesting/requests";
import type { Operation } from "../model";
import { isFaithful } from "../progress";
import { GasPlan } from "./gas-plan";
import type { Lane } from "./lane";
import type { Call } from "./submitter";

/** How many stuck operations one round looks into. */
const CHASES_PER_ROUND = 10;

/** The most that the relayer spends on one hold. Anyone may retry with more. */
const MAX_RETRY_GAS = 3_000_000n;

/** The call, unless it would revert. */
async function viable(lane: Lane, operation: Operation, head: Header, data: string): Promise<Call | undefined> {
  try {
    const plan = await GasPlan.for(lane.target, head, [operation]);
    const gasLimit = await plan.limitFor(lane.submitterAddress, data, MAX_RETRY_GAS);
    return { origin: lane.origin, data, gasLimit, keys: [operation.key] };
  } catch (error) {
    if (error instanceof RevertError) return undefined;
    throw error;
  }
}

/** A return, once the operation has waited long enough. A return itself has nobody to go back to. */
async function giveBack(
  lane: Lane,
  operation: Operation,
  head: Header,
  waitingSince: number,
): Promise<Call | undefined> {
  const { origin, destination, target, quorum } = lane;
  if (operation.returnOf !== null) return undefined;
  if ((await lane.clock("destination")) < waitingSince + Number(await target.bridge.returnDelay())) return undefined;
  const transfer = returnOf(operation);
  const signatureData = await quorum.gather({ kind: "return", origin, destination, transfer });
  return viable(
    lane,
    operation,
    head,
    target.bridge.interface.encodeFunctionData("returnTransfer", [signatureData, transfer]),
  );
}

async function chaseHold(lane: Lane, operation: Operation, hold: Outcome, head: Header): Promise<Call | undefined> {
  const { source, target } = lane;
  const { reason, heldAt } = await target.bridge.holds(source.kind, operation.nonce, { blockTag: head.number });
  if (reason === 0n) return void (await lane.findMissingOutcome(operation));
  // A forged hold is only watched, until the owner voids it.
  if (!isFaithful(operation, hold)) return undefined;

  const data = target.bridge.interface.encodeFunctionData("retryHold", [source.kind, operation.nonce]);
  const retry = (): Promise<Call | undefined> => viable(lane, operation, head, data);
  const sendBack = (): Promise<Call | undefined> => giveBack(lane, operation, head, Number(heldAt));
  if (!operation.isCautious) return (await retry()) ?? sendBack();
  // A retry that has passed its simulation and then failed would otherwise put the return off for ever. The retry
  // needs no attester, so it does not wait for one.
  return (await sendBack().catch(() => undefined)) ?? retry();
}

async function chase(lane: Lane, operation: Operation, head: Header): Promise<Call | undefined> {
  const outcome = await lane.context.store.outcomes.last(operation);
  // Something has happened to it since it was picked, and is not final yet.
  if (outcome?.blockTime === null) return undefined;
  if (outcome?.kind === "held") return chaseHold(lane, operation, outcome, head);

  const verdict = await lane.examine(operation, head);
  if (verdict === "AlreadyFinalized") return void (await lane.findMissingOutcome(operation));
  if (verdict === "Predecessor") return void (await lane.change([operation], () => ({ obstacle: verdict })));
  if (operation.recipient !== null) {
    await lane.change([operation], () => ({
      obstacle: verdict,
      ...(verdict === null && { failures: 0, retryAtMs: 0 }),
    }));
    if (verdict === null) return undefined;
  }
  return giveBack(lane, operation, head, operation.blockTime);
}

/** The next retry or return that would get one of the lane's stuck operations moving. */
export async function nextRescue(lane: Lane, head: Header): Promise<Call | undefined> {
  const { context, target } = lane;
  const stuck = await context.store.queries.due(lane, "chase", await lane.clock("destination"), CHASES_PER_ROUND);
  if (stuck.length === 0 || (await target.bridge.isInboundPaused())) return undefined;
  for (const operation of stuck) {
    // First, so that one whose chase keeps failing cannot stay at the head of the queue.
    await lane.postpone([operation]);
    const call = await chase(lane, operation, head);
    if (call) return call;
  }
  return undefined;
}
