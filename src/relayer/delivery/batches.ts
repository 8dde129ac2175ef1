import { routeIdOf } from "../../sdk/nonce";
import { NoQuorum } from "../attesting/quorum";
import type { Header } from "../chain/chain";
import { inParallel } from "../chain/in-parallel";
import { RevertError } from "../chain/rpc-pool";
import { objectionTo } from "../intents/signed-intent";
import { laneName, type Operation } from "../model";
import { GasPlan } from "./gas-plan";
import type { Lane } from "./lane";
import type { Call } from "./submitter";

/**
 * Leaves out what the destination would skip. Asking about each transfer would cost a call apiece, so it asks about
 * the doubtful ones and the first of each route, and about the rest only if one of those is refused.
 */
async function screen(lane: Lane, operations: Operation[], head: Header): Promise<Operation[]> {
  const refused = new Set<Operation>();
  const ask = (sample: Operation[]): Promise<unknown> =>
    inParallel(sample, async (operation) => (await lane.isDeliverable(operation, head)) || refused.add(operation));
  const firsts = new Map(operations.toReversed().map((operation) => [routeIdOf(operation.nonce), operation]));
  const isDoubtful = (operation: Operation): boolean =>
    operation.failures > 0 || operation.returnOf !== null || firsts.get(routeIdOf(operation.nonce)) === operation;

  await ask(operations.filter(isDoubtful));
  if (refused.size > 0) await ask(operations.filter((operation) => !isDoubtful(operation)));
  return operations.filter((operation) => !refused.has(operation));
}

/** A smart account can take its signature back. Its transfer then waits for another intent, or is returned. */
async function dropRevokedIntents({ context, source, quorum }: Lane, operations: Operation[]): Promise<void> {
  for (const operation of operations.filter(({ needsIntent }) => needsIntent)) {
    const { intent } = await quorum.claimOf(operation);
    if (intent && (await objectionTo(source, intent)) === undefined) continue;
    await context.store.write(async (records) => {
      await records.intents.removePaying(operation.key);
      await records.operations.update([operation.key], () => ({ recipient: null }));
    });
  }
}

async function attestAndEstimate(lane: Lane, plan: GasPlan): Promise<Call> {
  const { origin, destination, quorum, source, target } = lane;
  const claims = await inParallel(plan.operations, (operation) => quorum.claimOf(operation));
  const signatureData = await quorum.gather({ kind: "batch", origin, destination, claims });
  const data = target.bridge.interface.encodeFunctionData("finTransferBatch", [signatureData, source.kind, claims]);
  const gasLimit = await plan.limitFor(lane.submitterAddress, data);
  return { origin, data, gasLimit, keys: plan.operations.map(({ key }) => key) };
}

/** The lane's next batch, attested and estimated, if anything is ready. */
export async function nextBatch(lane: Lane, head: Header): Promise<Call | undefined> {
  const { context, config, target } = lane;
  const due = await context.store.queries.due(lane, "deliver", await lane.clock("origin"), config.maxBatchSize);
  if (due.length === 0 || (await target.bridge.isInboundPaused())) return undefined;
  const deliverable = await screen(lane, due, head);
  if (deliverable.length === 0) return undefined;

  const plan = await GasPlan.for(target, head, deliverable);
  try {
    return await attestAndEstimate(lane, plan);
  } catch (error) {
    if (error instanceof RevertError) {
      // Most likely several payouts each need their whole allowance, and a smaller batch has the gas for that.
      await lane.postpone(plan.operations, { isCautious: true });
    } else if (error instanceof NoQuorum && plan.operations.some(({ nonce }) => error.nonces.has(nonce))) {
      // Most likely an attester's node is a block behind. The others in the batch need not wait for it.
      const refused = plan.operations.filter(({ nonce }) => error.nonces.has(nonce));
      await lane.postpone(refused);
      await dropRevokedIntents(lane, refused);
    }
    const what = error instanceof NoQuorum ? "No quorum" : "No batch";
    throw new Error(`${what} on ${laneName(lane)}: ${(error as Error).message}`);
  }
}
