import { parseXcnForRpc, rpcAmountToTinyxcn } from "../../amounts/xcn";
import type { Operation } from "../../sdk/api-types";
import { type ChainName, CHAINS } from "../../sdk/chains";
import { type Child, element } from "../dom";
import { linkTo } from "../query";
import { labelOf, type Step, stepsOf } from "../timeline";
import { clockTime, duration, endsOf, grouped, secondsBetween } from "../words";
import { amount, badge, fact, hexLine, idOf, meter, onChain, route, type Scene, section } from "./parts";

const STATES: Record<Step["state"], string> = {
  done: "Done",
  current: "Now",
  stuck: "Waiting",
  failed: "Ended",
  ahead: "To come",
};

/** XCN on Goliath is the coin, which a wallet and a contract count in different units. */
function bothViews(formatted: string, symbol: string, chain: ChainName): Child {
  if (chain !== "goliath" || symbol !== CHAINS.goliath.coin) return undefined;
  const amountRpc = parseXcnForRpc(formatted);
  const amountTinyxcn = rpcAmountToTinyxcn(amountRpc);
  return element(
    "dl.views",
    {},
    fact("Over JSON-RPC, with 18 decimals", element("code", {}, `${amountRpc}`)),
    fact("In the EVM, with 8 decimals", element("code", {}, `${amountTinyxcn} tinyxcn`)),
  );
}

/** What left at the first step, and what came at the last. */
function moneyAt({ kind }: Step, operation: Operation): Child {
  if (kind !== "sent" && kind !== "arrived") return undefined;
  const { origin, destination } = endsOf(operation);
  const [formatted, chain] =
    kind === "sent" ? [operation.amountFormatted, origin] : [operation.outputAmountFormatted, destination];
  return [element("p", {}, amount(grouped(formatted), operation.token)), bothViews(formatted, operation.token, chain)];
}

function stepView(step: Step, operation: Operation, scene: Scene): Element {
  const { kind, state, title, time, text, reason, progress, transaction: sent } = step;
  return element(
    `li.${state}`,
    { "data-key": kind, "aria-current": (state === "current" || state === "stuck") && "step" },
    element("span.sign", { role: "img", "aria-label": STATES[state] }),
    element(
      "div.line",
      {},
      element("h3", {}, title),
      time && element("time.note", { datetime: time }, clockTime(time)),
    ),
    moneyAt(step, operation),
    text && element("p", {}, text),
    reason && element("p.reason", {}, reason),
    progress && meter("progressbar", title, "moving", BigInt(progress.done), BigInt(progress.of)),
    sent && hexLine(scene, "the transaction's hash", sent.hash, undefined, onChain(scene, sent.chain, "tx", sent.hash)),
  );
}

/** How long it took, or has to go. Nothing is promised while something is in its way. */
function timingOf({ timestamps, estimatedCompletionTime }: Operation, steps: Step[], nowMs: number): string {
  const { depositedAt, completedAt } = timestamps;
  if (depositedAt && completedAt) return `Took ${duration(Math.max(secondsBetween(depositedAt, completedAt), 1), 2)}`;
  if (estimatedCompletionTime === null || steps.some(({ state }) => state === "stuck")) return "";
  const seconds = secondsBetween(nowMs, estimatedCompletionTime);
  return seconds < 60 ? "Expected within a minute" : `Expected in about ${duration(Math.round(seconds / 60) * 60, 2)}`;
}

function detailsView(operation: Operation, scene: Scene): Element {
  const { status, token, fee, amountFormatted, outputAmountFormatted, sender, recipient } = operation;
  const { origin, destination } = endsOf(operation);
  const party = (what: string, address: string, chain: ChainName): Element =>
    hexLine(scene, what, address, linkTo(address), onChain(scene, chain, "address", address));
  const outcome =
    status === "COMPLETED" ? "Arrived" : status === "FAILED" || status === "EXPIRED" ? "Not paid" : "To arrive";
  const feeText = fee === null ? "None" : amount(grouped(fee.formatted), token);
  return element(
    "div.details",
    {},
    element(
      "dl.rows",
      {},
      fact("Sent", amount(grouped(amountFormatted), token)),
      fact("Fee", feeText),
      fact(outcome, amount(grouped(outputAmountFormatted), token), "div.total"),
    ),
    element(
      "dl.parties",
      {},
      fact("Sender", party("the sender", sender, origin)),
      fact("Recipient", recipient === null ? "Not named yet" : party("the recipient", recipient, destination)),
      fact("Transfer id", hexLine(scene, "the transfer's id", idOf(operation))),
    ),
  );
}

export function transferView(operation: Operation, scene: Scene): Element {
  const { overview, nowMs } = scene;
  const steps = stepsOf(operation, overview, nowMs);
  const title = element("p.sum", {}, amount(grouped(operation.amountFormatted), operation.token, "brief"));
  const timing = element("p.note", {}, timingOf(operation, steps, nowMs));
  const summary = element(
    "div.summary",
    {},
    element("div", {}, title, route(endsOf(operation))),
    element("div.verdict", {}, badge(labelOf(operation, nowMs)), timing),
  );
  const timeline = element(
    "ol.timeline",
    { "aria-label": "Timeline" },
    steps.map((step) => stepView(step, operation, scene)),
  );
  return section(
    "Transfer",
    "",
    element("article.card.transfer", {}, summary, timeline, detailsView(operation, scene)),
  );
}
