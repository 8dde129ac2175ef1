import type { ChainHealth, Overview } from "../../sdk/api-types";
import type { Trouble } from "../api";
import { type Child, element } from "../dom";
import { headlineOf, type Label, type Notice, noticesOf } from "../notices";
import { chainTitle, clockTime, counted } from "../words";

export const TROUBLES: Record<Trouble, Notice> = {
  down: {
    tone: "bad",
    title: "The bridge's API is not answering",
    text: "This page keeps trying. A transfer that has been sent is recorded on its chain, and is not lost.",
  },
  busy: {
    tone: "warning",
    title: "Too many requests from your network",
    text: "This page carries on by itself as soon as the API allows.",
  },
};

function banner({ tone, title }: Label, note: string, aside?: Child, ...below: Child[]): Element {
  const words = element("div.words", {}, element("h2", {}, title), element("p.note", {}, note));
  const top = element("div.top", {}, element("span.sign", { "aria-hidden": "true" }), words, aside);
  return element(`section.card.status.${tone}`, { "data-key": "status", "aria-label": "Status" }, top, below);
}

export function troubleView(trouble: Trouble, updatedAtMs: number | undefined): Element {
  const age = updatedAtMs === undefined ? "" : ` What you see is from ${clockTime(updatedAtMs)}.`;
  return banner(TROUBLES[trouble], TROUBLES[trouble].text + age);
}

function chainsView({ chains, health }: Overview): Element {
  const items = chains.map(({ name }) => {
    const { connected, lastBlock } = health.chains[name] as ChainHealth;
    const block = connected ? `block ${lastBlock.toLocaleString("en-US")}` : "not read lately";
    return element(`li.${connected ? "good" : "warning"}`, {}, element("b", {}, chainTitle(name)), " ", block);
  });
  return element("ul.chains", {}, items);
}

export function statusView(overview: Overview): Element {
  const { relayer, problems = [], warnings = [] } = overview.health;
  const [notices, reports] = [noticesOf(overview), [...problems, ...warnings]];
  const noticeItems = notices.map(({ tone, title, text }) =>
    element(`li.${tone}`, {}, element("strong", {}, `${title}.`), " ", text),
  );
  // With no plainer words for it, the report is all that there is to read.
  const isOpen = notices.length === 0;
  const details = element(
    "details",
    { open: isOpen && "", "data-key": `${isOpen}` },
    element("summary", {}, "What the relayer reports"),
    element(
      "ul",
      {},
      reports.map((report) => element("li", {}, report)),
    ),
  );
  const { pendingOperations: pending } = relayer;
  return banner(
    headlineOf(overview),
    pending === 0 ? "No transfer is waiting." : `${counted(pending, "transfer")} yet to arrive.`,
    chainsView(overview),
    notices.length > 0 && element("ul.notices", {}, noticeItems),
    reports.length > 0 && details,
  );
}
