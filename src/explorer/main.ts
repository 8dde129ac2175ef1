// The page's state: what is asked for, what the API last said, and when to ask again.
import { Api } from "./api";
import { show } from "./dom";
import { linkTo, parseQuery } from "./query";
import { footerView, type PageState, pageView, summaryOf } from "./views/page";

const TITLE = document.title;
const COPIED_MS = 1_500;

const find = <Found extends HTMLElement>(selector: string): Found => document.querySelector(selector) as Found;
const [main, footer, announcer] = [find("main"), find("footer"), find("#announcer")];
const input = find<HTMLInputElement>("input");

const api = new Api();
const state: PageState = { query: parseQuery(location.search) };
let [timer, dueAtMs, refreshes] = [0, 0, 0];

function render(): void {
  const summary = summaryOf(state, api.nowMs);
  show(main, pageView(state, api.nowMs));
  show(footer, footerView(state, api.baseUrl, api.nowMs));
  show(announcer, summary);
  document.title = summary && state.query.text ? `${summary} · ${TITLE}` : TITLE;
}

/** A hidden tab asks for nothing. */
function schedule(): void {
  clearTimeout(timer);
  if (!document.hidden) timer = window.setTimeout(() => void refresh(), dueAtMs - Date.now());
}

async function refresh(): Promise<void> {
  clearTimeout(timer);
  const turn = ++refreshes;
  const answer = await api.read(state.query);
  // The reader has gone on to something else meanwhile.
  if (turn !== refreshes) return;
  if (typeof answer === "string") state.trouble = answer;
  else Object.assign(state, answer, { trouble: undefined, updatedAtMs: api.nowMs });
  dueAtMs = Date.now() + api.pauseMs;
  schedule();
  render();
}

function openAddress(): void {
  state.query = parseQuery(location.search);
  state.transfers = undefined;
  input.value = state.query.text;
  render();
  void refresh();
}

function go(search: string): void {
  const url = search === "?" ? location.pathname : search;
  if (new URL(search, location.href).search !== location.search) history.pushState(null, "", url);
  openAddress();
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
}

async function copy(text: string): Promise<void> {
  await navigator.clipboard.writeText(text);
  state.copied = text;
  render();
  setTimeout(() => (state.copied = undefined), COPIED_MS);
}

find("form").addEventListener("submit", (event) => {
  event.preventDefault();
  const text = input.value.trim();
  go(text === "" ? "?" : linkTo(text));
});

document.addEventListener("click", (event) => {
  const target = (event.target as Element).closest('a[href^="?"], [data-copy]');
  const [href, text] = [target?.getAttribute("href"), target?.getAttribute("data-copy")];
  // Where the browser refuses, the text is still there to be selected.
  if (text) copy(text).catch(() => undefined);
  if (!href || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  go(href);
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === input || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  input.focus();
  input.select();
});

document.addEventListener("visibilitychange", schedule);
addEventListener("popstate", openAddress);
// Countdowns and ages move between refreshes.
setInterval(() => document.hidden || render(), 1_000);
openAddress();
