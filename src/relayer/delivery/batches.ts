import type { Header } from "../../chain/chain";
import { inParallel } from "../../chain/in-parallel";
import { laneName } from "../../chain/lane-id";
import type { RpcError } from "../../sdk/errors";
import { isExecutionFailure } from "../../sdk/node-faults";
import { routeIdOf } from "../../sdk/nonce";
import { NoQuorum } from "../attesting/quorum";
import { objectionTo } from "../intents/signed-intent";
import type { Operation } from "../model";
import { publicWords } from "../stalls";
import { afterFailure, failureOfEstimate } from "./failed-batch";
import { GasPlan } from "./gas-plan";
import type { Lane } from "./lane";
import type { Call } from "./submitter";

/** An attester asks its node up to three things about each, and has one time-out for the whole batch. */
const MAX_INTENTS_PER_BATCH = 32;

/** How many transfers the destination is asked about for one batch, which keeps a round within Goliath's rate limit. */
const MAX_CHECKS_PER_BATCH = 25;

/**
 * Leaves out what the destination would skip. Asking about each transfer would cost a call apiece, so it asks about the
 * first of each route and the most doubtful. The rest go unasked, unless one of those is refused. A return never does.
 */
async function screen(lane: Lane, operations: Operation[], head: Header): Promise<Operation[]> {
  const verdicts = new Map<Operation, boolean>();
  const ask = (sample: Operation[]): Promise<unknown> =>
    inParallel(
      [...new Set(sample)].filter((each) => !verdicts.has(each)).slice(0, MAX_CHECKS_PER_BATCH - verdicts.size),
      async (operation) => verdicts.set(operation, await lane.isDeliverable(operation, head)),
    );
  const firsts = new Map(operations.toReversed().map((operation) => [routeIdOf(operation.nonce), operation]));
  const returns = operations.filter(({ returnOf }) => returnOf !== null);
  const retried = operations.filter(({ failures }) => failures > 0).toSorted((a, b) => b.failures - a.failures);

  await ask([...firsts.values(), ...returns, ...retried]);
  const isAnyRefused = [...verdicts.values()].includes(false);
  if (isAnyRefused) await ask(operations);
  return operations.filter((operation) => verdicts.get(operation) ?? (!isAnyRefused && operation.returnOf === null));
}

/**
 * A smart account can take its signature back, and the attesters may know that an intent has paid another transfer.
 * The transfer then waits for another intent, or is returned.
 */
async function dropUnusableIntents(lane: Lane, operations: Operation[], spent: ReadonlySet<bigint>): Promise<void> {
  for (const operation of operations.filter(({ needsIntent }) => needsIntent)) {
    const { intent } = await lane.quorum.claimOf(operation);
    if (intent && !spent.has(operation.nonce) && (await objectionTo(lane.source, intent)) === undefined) continue;
    await lane.context.store.write(async (records) => {
      await records.intents.drop(operation.key);
      await records.operations.update([operation.key], () => ({ recipient: null }));
    });
  }
}

function withFewIntents(operations: Operation[]): Operation[] {
  let intents = 0;
  return operations.filter(({ needsIntent }) => !needsIntent || ++intents <= MAX_INTENTS_PER_BATCH);
}

export async function attestAndEstimate(lane: Lane, plan: GasPlan): Promise<Call> {
  const { origin, destination, quorum, source, target } = lane;
  // The contract reads and writes a route once for each run of payouts of one token.
  const byToken = plan.operations.toSorted((a, b) => a.destinationToken.localeCompare(b.destinationToken));
  const claims = await inParallel(byToken, (operation) => quorum.claimOf(operation));
  const signatureData = await quorum.gather({ kind: "batch", origin, destination, claims });
  const data = target.bridge.interface.encodeFunctionData("finTransferBatch", [signatureData, source.kind, claims]);
  const gasLimit = await plan.limitFor(lane.submitterAddress, data);
  return { origin, data, gasLimit, keys: plan.operations.map(({ key }) => key) };
}

/** A batch of as many of the operations as fit. If attesters object to some, the others go without them. */
async function batchOf(
  lane: Lane,
  head: Header,
  operations: Operation[],
  isLastTry = false,
): Promise<Call | undefined> {
  const plan = await GasPlan.for(lane, head, operations);
  try {
    return await attestAndEstimate(lane, plan);
  } catch (error) {
    const what = error instanceof NoQuorum ? "No quorum" : "No batch";
    const problem = new Error(`${what} on ${laneName(lane)}: ${(error as Error).message}`);
    const setback = publicWords(problem);
    if (isExecutionFailure(error)) {
      const failure = failureOfEstimate(error as RpcError);
      const changed = plan.operations.map((each) => ({
        ...each,
        ...afterFailure(each, plan.operations.length, failure),
      }));
      await lane.change(plan.operations, (each) => afterFailure(each, plan.operations.length, failure));
      // A halt is one payout's doing, so the others need not wait.
      if (failure.isHalt && changed.length > 1) return batchOf(lane, head, changed, isLastTry);
      await lane.postpone(plan.operations, { setback: failure.isHalt ? null : setback });
      if (failure.isHalt) return undefined;
    } else if (error instanceof NoQuorum && plan.operations.some(({ nonce }) => error.nonces.has(nonce))) {
      // Most likely an attester's node is a block behind.
      const refused = plan.operations.filter(({ nonce }) => error.nonces.has(nonce));
      await lane.postpone(refused, { setback });
      await dropUnusableIntents(lane, refused, error.spent);
      const others = plan.operations.filter((operation) => !refused.includes(operation));
      if (others.length > 0 && !isLastTry) {
        lane.context.log.warn({ lane: laneName(lane), error: error.message }, "No quorum for part of a batch");
        return batchOf(lane, head, others, true);
      }
    }
    throw problem;
  }
}

/** The lane's next batch, attested and estimated, if anything is ready. */
export async function nextBatch(lane: Lane, head: Header, maxPayouts: number): Promise<Call | undefined> {
  const due = await lane.context.store.queries.due(lane, "deliver", await lane.clock("origin"), maxPayouts);
  if (due.length === 0 || (await lane.isPaused())) return undefined;
  const deliverable = await screen(lane, withFewIntents(due), head);
  return deliverable.length === 0 ? undefined : batchOf(lane, head, deliverable);
}
