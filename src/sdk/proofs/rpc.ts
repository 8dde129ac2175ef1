import { encodeBase64, toUtf8Bytes } from "ethers";

import { quote } from "../../amounts/errors";
import { ProofError } from "./errors";

const TIMEOUT_MS = 30_000;
const TOO_MANY_REQUESTS = 429;
const RATE_LIMIT_RETRIES = 6;
const FIRST_BACKOFF_MS = 250;
const MAX_BACKOFF_MS = 30_000;

/** One JSON-RPC call. Null is the node's "not found". */
export type Rpc = <Result>(method: string, params: unknown[]) => Promise<Result | null>;

interface RpcAnswer {
  result?: unknown;
  error?: { message?: unknown } | null;
}

/**
 * Calls a node over HTTP, waiting out rate limits. ethers' provider would hide the errors that Goliath's relay sends
 * with status 400, and would put the URL, which often holds an API key, in its messages.
 */
export function createRpc(rpcUrl: string): Rpc {
  const { url, headers } = endpointOf(rpcUrl);

  return async <Result>(method: string, params: unknown[]) => {
    const failure = (reason: string, status?: number, options?: { cause: unknown }): ProofError =>
      new ProofError(`${method} failed at ${url.host}: ${reason}`, "PROOF_FETCH_FAILED", { method, status }, options);
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });

    const { response, text } = await post(url, headers, body).catch((cause: unknown) => {
      throw failure("the node did not answer", undefined, { cause });
    });
    const answer = parseAnswer(text);
    if (answer?.error) throw failure(quote(answer.error.message ?? answer.error), response.status);
    if (answer?.result === undefined) throw failure(`HTTP ${response.status}, with no result`, response.status);
    return answer.result as Result | null;
  };
}

export function isRateLimit(error: unknown): boolean {
  return error instanceof ProofError && error.details.status === TOO_MANY_REQUESTS;
}

async function post(
  url: URL,
  headers: Record<string, string>,
  body: string,
): Promise<{ response: Response; text: string }> {
  for (let retries = 0; ; retries++) {
    const response = await fetch(url, { method: "POST", headers, body, signal: AbortSignal.timeout(TIMEOUT_MS) });
    const text = await response.text();
    if (response.status !== TOO_MANY_REQUESTS || retries === RATE_LIMIT_RETRIES) return { response, text };

    const retryAfter = response.headers.get("retry-after") ?? "";
    const delayMs = /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : FIRST_BACKOFF_MS * 2 ** retries;
    await new Promise((resolve) => setTimeout(resolve, Math.min(delayMs, MAX_BACKOFF_MS)));
  }
}

/** `fetch` refuses a URL with a password in it, so that moves to a header. */
function endpointOf(rpcUrl: string): { url: URL; headers: Record<string, string> } {
  const headers: Record<string, string> = { "content-type": "application/json" };
  try {
    const url = new URL(rpcUrl);
    if (url.username || url.password) {
      const credentials = decodeURIComponent(`${url.username}:${url.password}`);
      headers.authorization = `Basic ${encodeBase64(toUtf8Bytes(credentials))}`;
      url.username = url.password = "";
    }
    if (/^https?:$/.test(url.protocol)) return { url, headers };
  } catch {
    // Refused below, without the cause, which repeats the URL.
  }
  throw new ProofError("The RPC URL is not a valid http:// or https:// URL", "PROOF_FETCH_FAILED");
}

function parseAnswer(text: string): RpcAnswer | null {
  try {
    return JSON.parse(text) as RpcAnswer | null;
  } catch {
    return null;
  }
}
