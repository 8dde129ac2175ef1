import { z } from "zod";

import { OPERATION_STATUSES } from "../../../sdk/api-types";
import type { Context } from "../../context";
import { isServed } from "../../forwarding";
import { ApiError } from "../../http/api-error";
import { addressText, hashText, integerText } from "../../http/fields";
import type { Server } from "../../http/server";
import type { Operation } from "../../model";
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

/** The operation that a query names: of several in one transaction, the first unless `logIndex` picks another. */
export async function findOperation(
  { store, topology }: Context,
  query: z.output<typeof operationQuerySchema>,
): Promise<Operation> {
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
  // A second leg is part of the operation that its first leg started.
  const first = found && (await store.queries.firstLegOf(found));
  if (found) return first && isServed(topology, first) && first.forwardTxHash === found.txHash ? first : found;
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
      return viewOf(topology, await store.cursors.all(), await overdue.explain(operation));
    },
  );

  const querystring = z.object({
    address: addressText.optional(),
    originTxHash: hashText.optional(),
    status: z.enum(OPERATION_STATUSES).optional(),
    direction: directionField(topology).optional(),
    limit: integerText(1, 100).prefault("10"),
    offset: integerText(0, 1_000_000).prefault("0"),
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
      const { page, total } = await store.queries.history({ address, txHash, status, lane }, limit, offset);
      const cursors = await store.cursors.all();
      const served = await overdue.explainAll(page.filter((each) => isServed(topology, each)));
      return {
        operations: served.map((each) => viewOf(topology, cursors, each)),
        pagination: { total, limit, offset, hasMore: offset + limit < total },
      };
    },
  );
}
