import type { Outcome } from "../../chain/bridge-logs";
import type { Header } from "../../chain/chain";
import type { RpcError } from "../../sdk/errors";
import { mintInterface } from "../../sdk/interfaces";
import { isExecutionFailure } from "../../sdk/node-faults";
import { isBacked } from "../attesting/backing";
import { returnArguments, returnOf } from "../attesting/requests";
import type { Operation } from "../model";
import { isFaithful, isFinalObstacle } from "../progress";
import { publicWords } from "../stalls";
import { attestAndEstimate } from "./batches";
import { failureOfEstimate } from "./failed-batch";
import { GasPlan } from "./gas-plan";
import type { Lane } from "./lane";
import type { Call } from "./submitter";

/** The pause, the state of the transfer, the return delay and, for some, the attesters. */
const CALLS_PER_CHASE = 4;

/** The most that the relayer gives one retry or return. Anyone may retry with more. */
const MAX_RETRY_GAS = 3_000_000n;

const OVER_BUDGET =
  "paying it would take more gas than the relayer spends on one transfer. Anyone may submit it, or it will be returned";

/** The call, unless it would fail. A halt is noted, since nothing on chain will show it. */
async function unlessFailing(lane: Lane, operation: Operation, call: Promise<Call>): Promise<Call | undefined> {
  try {
    return await call;
  } catch (error) {
    if (!isExecutionFailure(error)) throw error;
    const { isHalt, words } = failureOfEstimate(error as RpcError);
    if (isHalt) await lane.change([operation], () => ({ failure: words }));
    return undefined;
  }
}

async function viable(lane: Lane, operation: Operation, head: Header, data: string): Promise<Call | undefined> {
  const plan = await GasPlan.for(lane, head, [operation]);
  const call = plan
    .limitAlone(lane.submitterAddress, data, MAX_RETRY_GAS)
    .then((gasLimit) => ({ origin: lane.origin, data, gasLimit, keys: [operation.key] }));
  return unlessFailing(lane, operation, call);
}

type Attempt = () => Promise<Call | undefined>;

/**
 * A recipient can pass every simulation and then burn the gas, so only a payment that cannot take a transfer over its
 * budget is sent. The batches before it are finite, and a return does not call the recipient.
 */
async function withinBudget(lane: Lane, operation: Operation, attempt: Attempt): Promise<Call | undefined> {
  const gasLeft = lane.target.config.gasBudget - BigInt(operation.gasSpent);
  const call = await attempt();
  if (call === undefined || call.gasLimit <= gasLeft) return call;
  await lane.change([operation], () => ({ setback: OVER_BUDGET }));
  return undefined;
}

async function payOrReturn(
  lane: Lane,
  operation: Operation,
  payment: Attempt,
  sendBack: Attempt,
): Promise<Call | undefined> {
  const pay: Attempt = () => withinBudget(lane, operation, payment);
  if (!operation.isCautious) {
    // Attesters who will not sign its payout may still sign its return.
    const call = await pay().catch(async (error: Error) => (await sendBack()) ?? Promise.reject(error));
    return call ?? sendBack();
  }
  // A payout that has passed its simulation and then failed would otherwise put the return off for ever. The retry of a
  // hold needs no attester, so it does not wait for one.
  return (await sendBack().catch(() => undefined)) ?? pay();
}

/** A return, once the operation has waited long enough. A return itself has nobody to go back to. */
async function giveBack(
  lane: Lane,
  operation: Operation,
  head: Header,
  waitingSince: number,
): Promise<Call | undefined> {
  const { context, target, quorum } = lane;
  const first = await context.store.queries.firstLegOf(operation);
  if (first?.returnOf !== null) return undefined;
  if ((await lane.clock("destination")) < waitingSince + Number(await target.bridge.returnDelay())) return undefined;
  if (!(await isBacked(context.store.queries, operation))) return undefined;
  const wanted = returnOf(operation, first);
  const signatureData = await quorum.gather(wanted);
  const { request, senderChain } = returnArguments(wanted);
  const data =
    senderChain === undefined
      ? mintInterface().encodeFunctionData("returnTransfer", [signatureData, request])
      : mintInterface().encodeFunctionData("returnForwarded", [signatureData, request, senderChain]);
  return viable(lane, operation, head, data);
}

async function payAlone(lane: Lane, operation: Operation, head: Header): Promise<Call | undefined> {
  return unlessFailing(lane, operation, attestAndEstimate(lane, await GasPlan.for(lane, head, [operation])));
}

async function chaseHold(lane: Lane, operation: Operation, hold: Outcome, head: Header): Promise<Call | undefined> {
  const { source, target } = lane;
  const { reason, heldAt } = await target.bridge.holds(source.kind, operation.nonce, { blockTag: head.number });
  if (reason === 0n) return void (await lane.findMissingOutcome(operation));
  const verdict = await lane.examine(operation, head);
  if (verdict === "RouteStopped" || verdict === "SettledByHand") return undefined;
  if (verdict !== "AlreadyFinalized") {
    // The hold is suspended, and gives way to whatever the present attesters sign for its nonce.
    const pay: Attempt = async () =>
      verdict === null && operation.recipient !== null ? payAlone(lane, operation, head) : undefined;
    return payOrReturn(lane, operation, pay, () => giveBack(lane, operation, head, operation.blockTime));
  }
  // A forged hold is only watched, until the owner voids or suspends it.
  if (!isFaithful(operation, hold)) return undefined;

  const data = target.bridge.interface.encodeFunctionData("retryHold", [source.kind, operation.nonce]);
  const retry = (): Promise<Call | undefined> => viable(lane, operation, head, data);
  const sendBack = (): Promise<Call | undefined> => giveBack(lane, operation, head, Number(heldAt));
  return payOrReturn(lane, operation, retry, sendBack);
}

async function chase(lane: Lane, operation: Operation, head: Header): Promise<Call | undefined> {
  const outcome = await lane.context.store.outcomes.last(operation);
  // Something has happened to it since it was picked, and is not final yet.
  if (outcome?.blockTime === null) return undefined;
  if (outcome?.kind === "held") return chaseHold(lane, operation, outcome, head);

  const verdict = await lane.examine(operation, head);
  if (verdict === "AlreadyFinalized") return void (await lane.findMissingOutcome(operation));
  if (verdict === "RouteStopped" || (verdict !== null && isFinalObstacle(verdict))) {
    return void (await lane.change([operation], () => ({ obstacle: verdict })));
  }
  if (operation.obstacle === "RouteStopped") {
    const waiting = await lane.context.store.queries.stuckLike(operation);
    return void (await lane.change(waiting, () => ({ obstacle: null, failures: 0, retryAtMs: 0 })));
  }
  const sendBack = (): Promise<Call | undefined> => giveBack(lane, operation, head, operation.blockTime);
  if (verdict === null && operation.obstacle === "PayoutFails") {
    return payOrReturn(lane, operation, () => payAlone(lane, operation, head), sendBack);
  }
  if (operation.recipient !== null) {
    // A route that has opened frees all that waited for it, which would otherwise be found one at a time.
    const hasOpened =
      verdict === null && (operation.obstacle === "RouteClosed" || operation.obstacle === "UnknownNonce");
    await lane.change(hasOpened ? await lane.context.store.queries.stuckLike(operation) : [operation], () => ({
      obstacle: verdict,
      ...(verdict === null && { failures: 0, retryAtMs: 0 }),
    }));
    if (verdict === null) return undefined;
  }
  return sendBack();
}

/** The retry or return, if there is one, that would move the stuck operation whose turn it is. */
export async function nextRescue(lane: Lane, head: Header): Promise<Call | undefined> {
  if (!lane.chaseBudget.isDue) return undefined;
  const [operation] = await lane.context.store.queries.due(lane, "chase", await lane.clock("destination"), 1);
  if (operation === undefined || (await lane.isPaused())) return undefined;
  lane.chaseBudget.spend(CALLS_PER_CHASE);
  // First, so that one whose chase keeps failing cannot stay at the head of the queue.
  await lane.postpone([operation]);
  return chase(lane, operation, head).catch(async (error: unknown) => {
    await lane.change([operation], () => ({ setback: publicWords(error) }));
    throw error;
  });
}
