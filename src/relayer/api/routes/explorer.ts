import { z } from "zod";

import { byPosition } from "../../../chain/bridge-logs";
import { inParallel } from "../../../chain/in-parallel";
import type { Operation as OperationView, OperationHistory, Overview } from "../../../sdk/api-types";
import { SEARCH_TERM, SEARCH_TERM_HINT } from "../../../sdk/search-term";
import type { RelayerConfig } from "../../config";
import type { Context } from "../../context";
import { isServed } from "../../forwarding";
import { integerText } from "../../http/fields";
import type { Server } from "../../http/server";
import type { Operation } from "../../model";
import type { Page } from "../../store/history";
import type { HealthCheck } from "../../watch/health";
import type { OverdueWatch } from "../../watch/overdue";
import { readOverview } from "../overview";
import { EXPLORER_PATHS } from "../paths";
import { answers, historySchema, latestSchema, overviewSchema } from "../schemas";
import { SharedAnswers } from "../shared-answers";
import { pageFields, pageViewOf, viewsOf, wholeOf } from "./operations";

const MAX_LATEST = 50;
const MAX_ANSWER_AGE_MS = 1_000;

const searchSchema = z.object({
  q: z.string().regex(SEARCH_TERM, `expected ${SEARCH_TERM_HINT}`).toLowerCase().describe(`Any of ${SEARCH_TERM_HINT}`),
  ...pageFields,
});

/** The legs that an id names, or that a transaction started, paid, held, returned or sent on. */
async function legsNamed({ store: { queries, outcomes } }: Context, term: string): Promise<(Operation | undefined)[]> {
  if (!term.startsWith("0x")) return [await queries.byOperationId(term)];
  const settled = await queries.byKeys(await outcomes.keysIn(term));
  return [await queries.byTransferId(term), ...(await queries.byTxHash(term)), ...settled];
}

async function search(context: Context, { q, limit, offset }: z.output<typeof searchSchema>): Promise<Page<Operation>> {
  if (/^0x.{40}$/.test(q)) return context.store.queries.history({ address: q }, limit, offset);
  const legs = (await legsNamed(context, q)).flatMap((leg) => (leg && isServed(context.topology, leg) ? leg : []));
  const wholes = await inParallel(legs, (leg) => wholeOf(context, leg));
  const found = [...new Map(wholes.map((each) => [each.key, each])).values()];
  found.sort((a, b) => b.blockTime - a.blockTime || byPosition(b, a));
  return { page: found.slice(offset, offset + limit), total: found.length };
}

/** What the explorer reads. None of it asks a node, and viewers who ask the same thing share one answer. */
export function registerExplorerRoutes(
  app: Server,
  context: Context,
  config: RelayerConfig,
  health: HealthCheck,
  overdue: OverdueWatch,
): void {
  const keepMs = Math.min(config.pollIntervalMs, MAX_ANSWER_AGE_MS);

  const overviews = new SharedAnswers<Overview>(keepMs);
  app.get(
    EXPLORER_PATHS.overview,
    {
      schema: {
        operationId: "getOverview",
        summary: "Health, pauses, halts, and each token's backing and rate limits",
        response: answers(overviewSchema),
      },
    },
    () => overviews.get("", () => readOverview(context, config, health)),
  );

  const latest = new SharedAnswers<OperationView[]>(keepMs);
  const readLatest = async (): Promise<OperationView[]> =>
    viewsOf(context, overdue, await context.store.queries.latest(MAX_LATEST));
  app.get(
    EXPLORER_PATHS.latest,
    {
      schema: {
        operationId: "getLatest",
        summary: "The latest transfers, newest first",
        querystring: z.object({ limit: integerText(1, MAX_LATEST).prefault("10") }),
        response: answers(latestSchema),
      },
    },
    async ({ query }) => ({ operations: (await latest.get("", readLatest)).slice(0, query.limit) }),
  );

  const searches = new SharedAnswers<OperationHistory>(keepMs);
  app.get(
    EXPLORER_PATHS.search,
    {
      schema: {
        operationId: "search",
        summary: "The transfers that a hash, an id or an address names, newest first",
        querystring: searchSchema,
        response: answers(historySchema),
      },
    },
    ({ query }) =>
      searches.get(JSON.stringify(query), async () =>
        pageViewOf(context, overdue, await search(context, query), query),
      ),
  );
}
