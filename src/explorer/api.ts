// The SDK's client gives no headers, and the page paces itself and sets its clock by them.
import type { LatestOperations, OperationHistory, Overview } from "../sdk/api-types";
import { fieldOf } from "../sdk/errors";
import type { Query } from "./query";

export const PAGE_SIZE = 10;

const REFRESH_MS = 3_000;
const TIMEOUT_MS = 10_000;
const REQUESTS_PER_REFRESH = 2;

/** The part of an address's rate limit that is left to the reader's clicks, to apps, and to others behind that address. */
const SPARED = 1 / 2;

/** The `Date` header has whole seconds, and takes time to come. */
const CLOCK_TOLERANCE_MS = 3_000;

export interface Facts {
  overview: Overview;
  /** The latest transfers, or those that were searched for. */
  transfers: LatestOperations & Partial<OperationHistory>;
}

/** `busy` is the rate limit. */
export type Trouble = "down" | "busy";

/** How long to wait after an answer, so as never to reach the rate limit that it reports. */
export function pauseAfter(headers: Headers): number {
  const numberIn = (name: string): number => (/^\d+$/.test(headers.get(name) ?? "") ? Number(headers.get(name)) : NaN);
  const requestsLeft = numberIn("x-ratelimit-remaining") - SPARED * numberIn("x-ratelimit-limit");
  const refreshesLeft = requestsLeft / REQUESTS_PER_REFRESH;
  const seconds = numberIn("retry-after") || numberIn("x-ratelimit-reset") / Math.max(refreshesLeft, 1);
  return Math.max(1000 * (seconds || 0), REFRESH_MS);
}

/** The API that served the page. */
export class Api {
  /** Until the next refresh. */
  pauseMs = REFRESH_MS;
  private clockLeadMs = 0;

  /** A proxy may have put a prefix before `/explorer`. */
  readonly baseUrl = `${location.origin}${location.pathname.replace(/\/*(explorer\/*)?$/, "")}/api/v1`;

  /** The server's time, since a phone's clock may be wrong by more than a transfer takes. */
  get nowMs(): number {
    return Date.now() + this.clockLeadMs;
  }

  async read({ term, page }: Query): Promise<Facts | Trouble> {
    this.pauseMs = REFRESH_MS;
    const list = term === undefined ? "latest?" : `search?q=${term}&offset=${(page - 1) * PAGE_SIZE}&`;
    const [overview, transfers] = await Promise.all([
      this.get<Overview>("overview", "halts"),
      this.get<Facts["transfers"]>(`${list}limit=${PAGE_SIZE}`, "operations"),
    ]);
    if (typeof overview === "string") return overview;
    return typeof transfers === "string" ? transfers : { overview, transfers };
  }

  /** @param expects A list that every true answer has, which tells it from a proxy's error page. */
  private async get<Answer>(path: string, expects: keyof Answer & string): Promise<Answer | Trouble> {
    try {
      const response = await fetch(`${this.baseUrl}/bridge/${path}`, { signal: AbortSignal.timeout(TIMEOUT_MS) });
      this.pauseMs = Math.max(this.pauseMs, pauseAfter(response.headers));
      const leadMs = Date.parse(response.headers.get("date") ?? "") - Date.now();
      this.clockLeadMs = Math.abs(leadMs) > CLOCK_TOLERANCE_MS ? leadMs : 0;
      if (response.status === 429) return "busy";
      const body: unknown = await response.json();
      return response.ok && Array.isArray(fieldOf(body, expects)) ? (body as Answer) : "down";
    } catch {
      return "down";
    }
  }
}
