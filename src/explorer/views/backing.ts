import { figure } from "../../amounts/figures";
import { max } from "../../amounts/min-max";
import type { Backing, RouteLimit, TokenBacking } from "../../sdk/api-types";
import { element } from "../dom";
import { type Label, shortfallOf } from "../notices";
import { ago, chainTitle, duration, secondsBetween, tokenTitle } from "../words";
import { amount, badge, bar, emptyCard, fact, meter, onChain, route, type Scene, section, token } from "./parts";

/** A part of what Ethereum has, with the class that gives its colour, and how much of it is in held payouts. */
type Share = [kind: string, size: bigint, name: string, held?: bigint];

const LIMIT_DIGITS = 4;
const OLD_SECONDS = 900;
const SPOKE_COLOURS = 3;

/** What a token that lacks nothing can be called. The relayer reads again within minutes, unless it cannot. */
function assuranceOf({ isPartial, readAt }: Backing, nowMs: number): Label {
  if (isPartial) return { tone: "quiet", title: "Partly counted" };
  if (secondsBetween(readAt, nowMs) > OLD_SECONDS) return { tone: "quiet", title: `Backed ${ago(readAt, nowMs)}` };
  return { tone: "good", title: "Fully backed" };
}

function verdictOn(backing: TokenBacking, assurance: Label): Label {
  if (backing.balance === null) return { tone: "warning", title: "Balance unknown" };
  return shortfallOf(backing) > 0n ? { tone: "bad", title: "Not fully backed" } : assurance;
}

function sharesOf({ chains, inFlight, heldPayouts, lockedElsewhere, balance, owed }: TokenBacking): Share[] {
  const occasional: Share[] = [
    ["spare", BigInt(lockedElsewhere), "Locked for other chains"],
    ["warning", BigInt(heldPayouts), "Held payouts on Ethereum"],
    ["spare", BigInt(balance ?? 0) - BigInt(owed), "Fees and surplus"],
  ];
  return [
    ...chains.map(({ chain, outstanding, heldPayouts: held }, index): Share => [
      `spoke${index % SPOKE_COLOURS}`,
      BigInt(outstanding),
      `Outstanding on ${chainTitle(chain)}`,
      BigInt(held),
    ]),
    ["flight", BigInt(inFlight), "In flight"],
    ...occasional.filter(([, size]) => size > 0n),
  ];
}

function limitView(limit: RouteLimit, { symbol, decimals }: TokenBacking): Element {
  const [capacity, available] = [BigInt(limit.capacity), BigInt(limit.available)];
  // What has grown back is seldom a round figure.
  const step = 10n ** BigInt(Math.max(Math.min(`${capacity}`.length - LIMIT_DIGITS, decimals), 0));
  const room = figure(available === capacity ? capacity : available - (available % step), decimals);
  const period = duration(limit.windowSeconds, 2).replace(/^1 (?=\w+$)/, "");
  const tone = !limit.isOpen ? "quiet" : available * 5n < capacity ? "warning" : "good";
  const ends = `from ${chainTitle(limit.origin)} to ${chainTitle(limit.destination)}`;
  return element(
    "li",
    {},
    element(
      "div.line",
      {},
      route(limit),
      limit.isOpen ? element("span.amount", {}, `${room} left`) : element("span.closed", {}, "Closed"),
    ),
    meter("meter", `Room in the rate limit of ${tokenTitle(symbol)} ${ends}`, tone, available, capacity),
    element("p.note", {}, capacity === 0n ? "Every payout is held" : `of ${figure(capacity, decimals)} per ${period}`),
  );
}

function tokenView(backing: TokenBacking, assurance: Label): Element {
  const { symbol, decimals, balance, owed, chains, limits } = backing;
  const shown = (size: bigint | string, unit?: string): Element =>
    amount(figure(BigInt(size), decimals), unit, "brief");
  const [shares, shortfall] = [sharesOf(backing), shortfallOf(backing)];
  const key = (kind: string): Element => element(`span.key.${kind}`, { "aria-hidden": "true" });
  const reserves = chains.flatMap(({ chain, reserve }) =>
    reserve === null ? [] : fact(`Reserve on ${chainTitle(chain)}`, shown(reserve)),
  );
  const figures = element(
    "div.figures",
    {},
    element("div.line", {}, element("h3", {}, token(symbol)), badge(verdictOn(backing, assurance))),
    element("dl.balance", {}, fact("Balance on Ethereum", balance === null ? "Unknown" : shown(balance, symbol))),
    bar(
      shares.map(([kind, size]) => [kind, size]),
      max(BigInt(balance ?? 0), BigInt(owed)),
      shortfall,
    ),
    element(
      "dl.rows",
      {},
      shares.map(([kind, size, name, held = 0n]) => [
        fact([key(kind), name], shown(size)),
        held > 0n && fact("of which held payouts", shown(held), "div.part"),
      ]),
      shortfall > 0n && fact([key("bad"), "Missing on Ethereum"], shown(shortfall), "div.missing"),
    ),
    reserves.length > 0 && element("dl.rows.asides", {}, reserves),
  );
  const limitList = element(
    "ul",
    {},
    limits.map((limit) => limitView(limit, backing)),
  );
  return element(
    "article.card.backing",
    { "data-key": backing.address ?? "", "aria-label": tokenTitle(symbol) },
    figures,
    element("div.limits", {}, element("h4", {}, "Rate limits"), limitList),
  );
}

export function backingView(scene: Scene): Element {
  const { backing, chains } = scene.overview;
  if (backing === null) {
    return section(
      "Backing",
      "",
      emptyCard("Not read yet", "The figures appear once the relayer has read every chain."),
    );
  }
  const { tokens, readAt, blocks, isPartial } = backing;
  const sources = chains.map(({ name, bridge }) => {
    const block = `${chainTitle(name)} block ${blocks[name]?.toLocaleString("en-US") ?? "unknown"}`;
    return element("li", {}, block, " ", onChain(scene, name, "address", bridge));
  });
  return section(
    "Backing",
    "What the bridge has on Ethereum, against what it owes. A payout over a rate limit is held, and paid later.",
    element(
      "div.tokens",
      {},
      tokens.map((each) => tokenView(each, assuranceOf(backing, scene.nowMs))),
    ),
    element(
      "ul.sources.note",
      {},
      element("li", {}, `Read ${ago(readAt, scene.nowMs)}`),
      sources,
      isPartial && element("li", {}, "Too many transfers are in flight to count them all"),
    ),
  );
}
