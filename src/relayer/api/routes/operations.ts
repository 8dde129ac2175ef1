import { z } from "zod";

import { inParallel } from "../../../chain/in-parallel";
import type * as Api from "../../../sdk/api-types";
import { OPERATION_STATUSES } from "../../../sdk/api-types";
import type { Context } from "../../context";
import { isServed } from "../../forwarding";
import { ApiError } from "../../http/api-error";
import { addressText, hashText, integerText } from "../../http/fields";
import type { Server } from "../../http/server";
import type { Operation } from "../../model";
import type { Page } from "../../store/history";
import type { OverdueWatch } from "../../watch/overdue";
import { directionField } from "../directions";
import { viewOf } from "../operation-view";
import { PATHS } from "../paths";
import { answers, historySchema, operationSchema } from "../schemas";

/** Names one operation. */
export const operationQuerySchema = z.object({
  originTxHash: hashText.optional(),
  logIndex: integerText(0, 1_000_000).optional(),
  depositId: hashText.optional(),
  withdrawId: hashText.optional(),
});

/** Which part of a list is wanted. */
export const pageFields = {
  limit: integerText(1, 100).prefault("10"),
  offset: integerText(0, 1_000_000).prefault("0"),
};

/** A second leg is part of the operation that its first leg started. */
export async function wholeOf({ store, topology }: Context, leg: Operation): Promise<Operation> {
  const first = await store.queries.firstLegOf(leg);
  return first && isServed(topology, first) && first.forwardTxHash === leg.txHash ? first : leg;
}

/** For a payout that is held for exceeding a rate limit: when the contract's delay ends. */
async function releaseTimeOf(
  { queries, outcomes }: Context["store"],
  operation: Operation,
): Promise<number | undefined> {
  if (operation.status !== "DELAYED" || operation.destinationTxHash === null) return undefined;
  const last = await outcomes.last(await queries.currentLegOf(operation));
  return last?.holdReason === "RateLimited" ? (last.releaseTime ?? undefined) : undefined;
}

/** A list as the API shows it. */
export async function viewsOf(
  { store, topology }: Context,
  overdue: OverdueWatch,
  operations: readonly Operation[],
): Promise<Api.Operation[]> {
  const cursors = await store.cursors.all();
  const served = await overdue.explainAll(operations.filter((each) => isServed(topology, each)));
  return inParallel(served, async (each) => viewOf(topology, cursors, each, await releaseTimeOf(store, each)));
}

/** A page of a list as the API shows it. */
export async function pageViewOf(
  context: Context,
  overdue: OverdueWatch,
  { page, total }: Page<Operation>,
  { limit, offset }: { limit: number; offset: number },
): Promise<Api.OperationHistory> {
  return {
    operations: await viewsOf(context, overdue, page),
    pagination: { total, limit, offset, hasMore: offset + limit < total },
  };
}

/** The operation that a query names: of several in one transaction, the first unless `logIndex` picks another. */
export async function findOperation(
  context: Context,
  query: z.output<typeof operationQuerySchema>,
): Promise<Operation> {
  const { store, topology } = context;
  const { originTxHash, logIndex, depositId, withdrawId } = query;
  const transferId = depositId ?? withdrawId;
  let candidates: (Operation | undefined)[];
  if (transferId !== undefined) candidates = [await store.queries.byTransferId(transferId)];
  else if (originTxHash !== undefined) candidates = await store.queries.byTxHash(originTxHash);
  else throw new ApiError("VALIDATION_ERROR", "originTxHash, depositId or withdrawId: give one of them");

  // Parameters that name different operations find none, rather than one that the caller did not mean.
  const isNamed = (each: Operation): boolean =>
    each.txHash === (originTxHash ?? each.txHash) &&
    each.logIndex === (logIndex ?? each.logIndex) &&
    each.transferId === (withdrawId ?? each.transferId);
  const found = candidates.find((each) => each && isServed(topology, each) && isNamed(each));
  if (found) return wholeOf(context, found);
  throw new ApiError("OPERATION_NOT_FOUND", "No such operation is indexed: if it was just sent, keep polling");
}

export function registerOperationRoutes(app: Server, context: Context, overdue: OverdueWatch): void {
  const { store, topology } = context;

  app.get(
    PATHS.status,
    {
      schema: {
        operationId: "getStatus",
        summary: "One transfer",
        querystring: operationQuerySchema,
        response: answers(operationSchema),
      },
    },
    async ({ query }) => {
      const operation = await findOperation(context, query);
      const releaseTime = await releaseTimeOf(store, operation);
      return viewOf(topology, await store.cursors.all(), await overdue.explain(operation), releaseTime);
    },
  );

  const querystring = z.object({
    address: addressText.optional(),
    originTxHash: hashText.optional(),
    status: z.enum(OPERATION_STATUSES).optional(),
    direction: directionField(topology).optional(),
    ...pageFields,
  });
  app.get(
    PATHS.history,
    {
      schema: {
        operationId: "getHistory",
        summary: "An address's or a transaction's transfers",
        querystring,
        response: answers(historySchema),
      },
    },
    async ({ query: { address, originTxHash: txHash, status, direction: lane, limit, offset } }) => {
      if ((address ?? txHash) === undefined) throw new ApiError("VALIDATION_ERROR", "address: missing");
      const found = await store.queries.history({ address, txHash, status, lane }, limit, offset);
      return pageViewOf(context, overdue, found, { limit, offset });
    },
  );
}
