// What several views are made of.
import type { Operation, Overview } from "../../sdk/api-types";
import type { ChainName } from "../../sdk/chains";
import { type Child, element } from "../dom";
import type { Label, Tone } from "../notices";
import { brief, chainTitle, tokenTitle } from "../words";

/** What every view is drawn with. */
export interface Scene {
  overview: Overview;
  nowMs: number;
  /** What the reader has just copied. */
  copied: string | undefined;
}

export function badge({ tone, title }: Label): Element {
  return element(`span.badge.${tone}`, {}, title);
}

/** `bdi` keeps a symbol in a right-to-left script from reordering the digits beside it. */
export function token(symbol: string): Element {
  return element("bdi.token", { title: symbol }, tokenTitle(symbol));
}

/** An amount in whole tokens. If it is to be `"brief"`, a long fraction is cut, and the title has all of it. */
export function amount(exact: string, symbol?: string, length: "whole" | "brief" = "whole"): Element {
  const shown = length === "brief" ? brief(exact) : exact;
  return element(
    "span.amount",
    { title: shown !== exact && exact },
    shown,
    symbol !== undefined && [" ", token(symbol)],
  );
}

export function route({ origin, destination }: { origin: ChainName; destination: ChainName }): Element {
  const arrow = element("span.arrow", { role: "img", "aria-label": "to" }, "→");
  return element("span.route", {}, chainTitle(origin), " ", arrow, " ", chainTitle(destination));
}

/** A link to a chain's explorer, unless it has none. */
export function onChain({ overview }: Scene, chain: ChainName, kind: "tx" | "address", hex: string): Child {
  const site = overview.chains.find(({ name }) => name === chain)?.explorerUrl;
  if (!site || !/^https?:\/\//i.test(site)) return undefined;
  const href = `${site}/${kind}/${encodeURIComponent(hex)}`;
  return element("a.outside", { href, target: "_blank", rel: "noopener noreferrer" }, new URL(site).hostname);
}

/** A hash or an address in full, with a button that copies it. */
export function hexLine({ copied }: Scene, what: string, hex: string, href?: string, ...links: Child[]): Element {
  const text = element("code", {}, href === undefined ? hex : element("a", { href }, hex));
  const attributes = { type: "button", "data-copy": hex, "aria-label": `Copy ${what}` };
  const button = isSecureContext && element("button.copy", attributes, copied === hex ? "Copied" : "Copy");
  return element("div.hex", {}, text, button, links);
}

export function fact(name: Child, value: Child, selector = "div"): Element {
  return element(selector, {}, element("dt", {}, name), element("dd", {}, value));
}

/**
 * Parts of a whole, from the left, with `missing` over its right end. They are drawn, since the page's policy allows no
 * inline style.
 */
export function bar(parts: [kind: string, size: bigint][], whole: bigint, missing = 0n): Element {
  const percent = (size: bigint): string => `${whole > 0n ? Number((10_000n * size) / whole) / 100 : 0}%`;
  const rectangle = (kind: string, start: bigint, size: bigint): Element =>
    element(`rect.${kind}`, { x: percent(start), width: percent(size), height: "100%" });
  let end = 0n;
  const rectangles = parts.map(([kind, size]) => rectangle(kind, (end += size) - size, size));
  return element(
    "svg.bar",
    { "aria-hidden": "true" },
    rectangles,
    missing > 0n && rectangle("bad", whole - missing, missing),
  );
}

export function meter(role: "meter" | "progressbar", label: string, tone: Tone, size: bigint, whole: bigint): Element {
  const value = whole > 0n ? `${(100n * size) / whole}` : "0";
  const attributes = { role, "aria-label": label, "aria-valuemin": 0, "aria-valuemax": 100, "aria-valuenow": value };
  return element("div", attributes, bar([[tone, size]], whole));
}

export function section(title: string, note: Child, ...content: Child[]): Element {
  const heading = element("div.heading", {}, element("h2", {}, title), note && element("p.note", {}, note));
  return element("section", { "data-key": title, "aria-label": title }, heading, content);
}

export function emptyCard(title: string, text: string): Element {
  return element("div.card.empty", {}, element("strong", {}, title), element("p", {}, text));
}

export function idOf({ transferId, operationId }: Operation): string {
  return transferId ?? operationId;
}
