import { SEARCH_TERM } from "../sdk/search-term";

/** What the page's address asks for. */
export interface Query {
  /** As it was typed. Empty for the front page. */
  text: string;
  /** Undefined if the text is no hash, id or address. */
  term: string | undefined;
  /** From 1. */
  page: number;
}

/** People also paste a chain explorer's link, an address such as `goliath:0x...`, and hex with no `0x`. */
function termOf(text: string): string | undefined {
  const word = text.replace(/[\s"'\p{Cf}]/gu, "").replace(/\/*([?#].*)?$/, "");
  const last = word.split(/[:/]/).pop() ?? "";
  return [last, `0x${last}`].find((each) => SEARCH_TERM.test(each))?.toLowerCase();
}

export function parseQuery(search: string): Query {
  const parameters = new URLSearchParams(search);
  const [text, page] = [parameters.get("q")?.trim() ?? "", parameters.get("page") ?? ""];
  return { text, term: termOf(text), page: /^[1-9]\d{0,3}$/.test(page) ? Number(page) : 1 };
}

/** Only a query, so that it leads to this page under whatever path a proxy has given it. */
export function linkTo(q: string, page = 1): string {
  return `?${new URLSearchParams({ q, ...(page > 1 && { page: `${page}` }) }).toString()}`;
}

export function isAddress(term: string): boolean {
  return term.length === 42;
}
