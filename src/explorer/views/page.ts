import type { Operation } from "../../sdk/api-types";
import { SEARCH_TERM_HINT } from "../../sdk/search-term";
import type { Facts, Trouble } from "../api";
import { type Child, element } from "../dom";
import { headlineOf } from "../notices";
import { isAddress, type Query } from "../query";
import { labelOf } from "../timeline";
import { ago, counted } from "../words";
import { backingView } from "./backing";
import { emptyCard, type Scene, section } from "./parts";
import { statusView, TROUBLES, troubleView } from "./status";
import { transferView } from "./transfer";
import { listView, pagesView } from "./transfer-list";

export interface PageState extends Partial<Facts> {
  query: Query;
  /** Why the last refresh failed. The facts are then those of an earlier one. */
  trouble?: Trouble;
  updatedAtMs?: number;
  copied?: string;
}

const NOT_A_TERM = "That is not a hash, an id or an address";

/** The transfer that the search names, if it names just one. */
function onlyTransfer({ query: { term }, transfers }: PageState): Operation | undefined {
  return term && !isAddress(term) && transfers?.pagination?.total === 1 ? transfers.operations[0] : undefined;
}

function resultsView(
  state: PageState,
  term: string,
  { operations, pagination }: Facts["transfers"],
  scene: Scene,
): Element {
  const only = onlyTransfer(state);
  if (only) return transferView(only, scene);
  const [total, kind] = [pagination?.total ?? 0, isAddress(term) ? "address" : "transaction"];
  const subject = element("code", {}, term);
  if (pagination === undefined || total === 0) {
    const text = "A transfer that has just been sent appears here by itself, once it is in a block.";
    return section("Search", subject, emptyCard("No transfer found", text));
  }
  return section(
    `Transfers of this ${kind}`,
    [subject, ` has ${counted(total, "transfer")}`],
    operations.length > 0 && listView(operations, scene),
    pagesView(state.query, pagination),
  );
}

function latestView({ operations }: Facts["transfers"], scene: Scene): Element {
  const none = emptyCard("No transfers yet", "The first one will appear here by itself.");
  return section("Latest transfers", "", operations.length > 0 ? listView(operations, scene) : none);
}

function contentOf(state: PageState, nowMs: number): Child {
  const { query, overview, transfers, trouble, copied } = state;
  if (query.text && !query.term) return section("Search", "", emptyCard(NOT_A_TERM, `Give ${SEARCH_TERM_HINT}.`));
  if (!overview || !transfers) return !trouble && element("p.card.empty", {}, "Loading…");
  const scene = { overview, nowMs, copied };
  if (query.term) return resultsView(state, query.term, transfers, scene);
  return [backingView(scene), latestView(transfers, scene)];
}

export function pageView(state: PageState, nowMs: number): Child {
  const { query, overview, trouble, updatedAtMs } = state;
  return [
    trouble ? troubleView(trouble, updatedAtMs) : overview && statusView(overview),
    query.text && element("a.back", { href: "?" }, "Backing and latest transfers"),
    element(trouble ? "div.stale" : "div", {}, contentOf(state, nowMs)),
  ];
}

export function footerView({ overview, updatedAtMs }: PageState, apiUrl: string, nowMs: number): Child {
  return [
    element("span", {}, updatedAtMs !== undefined && `Updated ${ago(updatedAtMs, nowMs)}`),
    element("span", {}, overview && `goliath-bridge ${overview.health.version}`),
    element("a", { href: `${apiUrl}/openapi.json` }, "REST API"),
  ];
}

/** The page in a few words, for the tab's title and for a screen reader, which reads them out when they change. */
export function summaryOf(state: PageState, nowMs: number): string {
  const { query, overview, transfers, trouble } = state;
  const only = onlyTransfer(state);
  if (trouble) return TROUBLES[trouble].title;
  if (only) return labelOf(only, nowMs).title;
  if (!query.text) return overview ? headlineOf(overview).title : "";
  if (!query.term) return NOT_A_TERM;
  return transfers?.pagination ? `${counted(transfers.pagination.total, "transfer")} found` : "";
}
