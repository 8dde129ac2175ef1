import { encodeBase64, toUtf8Bytes } from "ethers";

import { printable } from "./errors";
import { withDeadline } from "./waiting";

const REQUEST_TIMEOUT_MS = 30_000;
const MIN_SECRET_LENGTH = 6;

export const TOO_MANY_REQUESTS = 429;

export interface Endpoint {
  url: URL;
  headers: Record<string, string>;
  /** Makes what the other side said fit for a message: a service may quote the key that it was called with. */
  redact(text: unknown): string;
}

export interface JsonAnswer {
  status: number;
  /** Undefined if it is not JSON. */
  body: unknown;
  retryAfterMs: number | undefined;
}

/** Every part of a URL that a provider may use as a key, as it is sent and as it reads decoded. */
function partsOf({ username, password, hostname, pathname, search }: URL): string[] {
  const subdomains = hostname.split(".").slice(0, -2);
  const parts = [username, password, ...subdomains, ...pathname.split("/"), ...search.split(/[?&=]/)];
  // Unlike `decodeURIComponent`, this does not throw on a stray %.
  const decoded = (part: string): string => new URLSearchParams(`_=${part}`).get("_") ?? "";
  return parts.flatMap((part) => [part, decoded(part), decoded(part.replaceAll("+", "%2B"))]);
}

/** Undefined unless it is an HTTP URL. `fetch` refuses a URL with a password in it, so that moves to a header. */
export function parseEndpoint(text: string, bearerToken?: string): Endpoint | undefined {
  try {
    const url = new URL(text);
    const parts = partsOf(url);
    const headers: Record<string, string> = {};
    const authorize = (scheme: string, credentials: string): void => {
      headers.authorization = `${scheme} ${credentials}`;
      parts.push(credentials);
    };
    if (url.username || url.password) {
      authorize("Basic", encodeBase64(toUtf8Bytes(decodeURIComponent(`${url.username}:${url.password}`))));
      url.username = url.password = "";
    }
    if (bearerToken !== undefined) authorize("Bearer", bearerToken);
    // The longest first, since one may contain another.
    const secrets = parts.filter((part) => part.length >= MIN_SECRET_LENGTH).sort((a, b) => b.length - a.length);
    const redact = (said: unknown): string =>
      printable(secrets.reduce((clean, secret) => clean.replaceAll(secret, "***"), String(said)));
    return /^https?:$/.test(url.protocol) ? { url, headers, redact } : undefined;
  } catch {
    // The error repeats the URL, which may hold a key.
    return undefined;
  }
}

/** Whether a URL leads to the machine that uses it. */
export function isLoopback(url: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);
}

/** An answer from its status, its text and its `Retry-After` header. */
export function toJsonAnswer(status: number, text: string, retryAfter: string | null | undefined): JsonAnswer {
  const retryAfterMs = /^\d+$/.test(retryAfter ?? "") ? Number(retryAfter) * 1000 : undefined;
  try {
    return { status, body: JSON.parse(text), retryAfterMs };
  } catch {
    return { status, body: undefined, retryAfterMs };
  }
}

/** A GET, or a POST of `payload`. Rejects only when no whole answer comes. */
export function fetchJson({ url, headers }: Endpoint, payload: unknown, signal?: AbortSignal): Promise<JsonAnswer> {
  const request: RequestInit =
    payload === undefined
      ? { headers, cache: "no-store" }
      : { method: "POST", headers: { ...headers, "content-type": "application/json" }, body: JSON.stringify(payload) };

  return withDeadline({ timeoutMs: REQUEST_TIMEOUT_MS, signal }, async (deadline) => {
    const response = await fetch(url, { ...request, signal: deadline });
    return toJsonAnswer(response.status, await response.text(), response.headers.get("retry-after"));
  });
}
