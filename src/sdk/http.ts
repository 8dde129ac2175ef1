import { encodeBase64, toUtf8Bytes } from "ethers";

import { withDeadline } from "./waiting";

const REQUEST_TIMEOUT_MS = 30_000;

export const TOO_MANY_REQUESTS = 429;

export interface Endpoint {
  url: URL;
  headers: Record<string, string>;
}

export interface JsonAnswer {
  status: number;
  /** Undefined if it is not JSON. */
  body: unknown;
  retryAfterMs: number | undefined;
}

/** Undefined unless it is an HTTP URL. `fetch` refuses a URL with a password in it, so that moves to a header. */
export function parseEndpoint(text: string): Endpoint | undefined {
  try {
    const url = new URL(text);
    const headers: Record<string, string> = {};
    if (url.username || url.password) {
      const credentials = decodeURIComponent(`${url.username}:${url.password}`);
      headers.authorization = `Basic ${encodeBase64(toUtf8Bytes(credentials))}`;
      url.username = url.password = "";
    }
    return /^https?:$/.test(url.protocol) ? { url, headers } : undefined;
  } catch {
    // The error repeats the URL, which may hold a key.
    return undefined;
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
    const retryAfter = response.headers.get("retry-after") ?? "";
    return {
      status: response.status,
      body: parseJson(await response.text()),
      retryAfterMs: /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : undefined,
    };
  });
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
