import type { Operation, OperationHistory } from "../../sdk/api-types";
import { type Child, element } from "../dom";
import { linkTo, type Query } from "../query";
import { labelOf } from "../timeline";
import { ago, clockTime, endsOf, grouped, shortHex } from "../words";
import { amount, badge, idOf, route, type Scene } from "./parts";

const COLUMNS = ["Amount", "Route", "Sender", "Recipient", "Sent", "Status"];

function rowView(operation: Operation, { nowMs }: Scene): Element {
  const { amountFormatted, token, sender, recipient, timestamps } = operation;
  const party = (address: string | null): Child =>
    address === null ? "Not named yet" : element("code", { title: address }, shortHex(address));
  const sentAt = timestamps.depositedAt;
  const cells: Child[] = [
    element("a", { href: linkTo(idOf(operation)) }, amount(grouped(amountFormatted), token, "brief")),
    route(endsOf(operation)),
    party(sender),
    party(recipient),
    sentAt && element("time", { datetime: sentAt, title: clockTime(sentAt) }, ago(sentAt, nowMs)),
    badge(labelOf(operation, nowMs)),
  ];
  return element(
    "tr",
    { "data-key": idOf(operation) },
    cells.map((cell) => element("td", {}, cell)),
  );
}

export function listView(operations: readonly Operation[], scene: Scene): Element {
  const head = element(
    "tr",
    {},
    COLUMNS.map((name) => element("th", { scope: "col" }, name)),
  );
  const body = element(
    "tbody",
    {},
    operations.map((operation) => rowView(operation, scene)),
  );
  return element("div.card.list", {}, element("table", {}, element("thead", {}, head), body));
}

export function pagesView({ text, page }: Query, { total, limit, hasMore }: OperationHistory["pagination"]): Child {
  const pages = Math.ceil(total / limit);
  const link = (name: string, to: number): Element => element("a", { href: linkTo(text, to), "data-key": name }, name);
  return (
    (pages > 1 || page > 1) &&
    element(
      "nav.pages",
      { "aria-label": "Pages" },
      page > 1 && link("Newer", Math.min(page - 1, pages)),
      element("span.note", {}, `Page ${page} of ${pages}`),
      hasMore && link("Older", page + 1),
    )
  );
}
