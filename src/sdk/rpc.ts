import { quote } from "../amounts/errors";
import { fieldOf, RpcError, TransferError } from "./errors";
import { type Endpoint, fetchJson, type JsonAnswer, parseEndpoint, TOO_MANY_REQUESTS } from "./http";
import { sleep } from "./waiting";

const RATE_LIMIT_RETRIES = 6;
const FIRST_BACKOFF_MS = 250;
const MAX_BACKOFF_MS = 30_000;

/** One JSON-RPC call. Null is the node's "not found". */
export type Rpc = <Result>(method: string, params: unknown[]) => Promise<Result | null>;

/**
 * Calls a node over HTTP, waiting out rate limits. ethers' provider would hide the errors that Goliath's relay sends
 * with status 400, and would put the URL, which often holds an API key, in its messages.
 */
export function createRpc(rpcUrl: string, signal?: AbortSignal): Rpc {
  const endpoint = parseEndpoint(rpcUrl);
  if (!endpoint) throw new RpcError("The RPC URL is not a valid http:// or https:// URL", "RPC_FAILED");

  return async <Result>(method: string, params: unknown[]) => {
    const failure = (reason: string, status: number | undefined, cause?: unknown): RpcError =>
      new RpcError(`${method} failed at ${endpoint.url.host}: ${reason}`, "RPC_FAILED", { method, status }, { cause });

    const request = { jsonrpc: "2.0", id: 1, method, params };
    const { status, body } = await post(endpoint, request, signal)
      .catch((cause: unknown) => {
        // A node may close an idle connection just as it is reused. A read can be repeated; a time-out is final.
        if (cause instanceof TransferError || method === "eth_sendRawTransaction") throw cause;
        return post(endpoint, request, signal);
      })
      .catch((cause: unknown) => {
        signal?.throwIfAborted();
        throw failure("the node did not answer", undefined, cause);
      });
    const [error, result] = [fieldOf(body, "error"), fieldOf(body, "result")];
    if (error) throw failure(quote(fieldOf(error, "message") ?? error), status, error);
    if (result === undefined) throw failure(`HTTP ${status}, with no result`, status);
    return result as Result | null;
  };
}

/** Calls a method that answers with a number. */
export async function readQuantity(rpc: Rpc, method: string, ...params: unknown[]): Promise<bigint> {
  const answer = await rpc<unknown>(method, params);
  if (Number.isSafeInteger(answer) || (typeof answer === "string" && /^0x[\da-f]+$/i.test(answer))) {
    return BigInt(answer as string | number);
  }
  throw new RpcError(`${method} answered with ${quote(answer)}, not a number`, "RPC_FAILED", { method });
}

export function isRateLimit(error: unknown): boolean {
  return error instanceof RpcError && error.details.status === TOO_MANY_REQUESTS;
}

async function post(endpoint: Endpoint, request: object, signal?: AbortSignal): Promise<JsonAnswer> {
  for (let retries = 0; ; retries++) {
    const answer = await fetchJson(endpoint, request, signal);
    if (answer.status !== TOO_MANY_REQUESTS || retries === RATE_LIMIT_RETRIES) return answer;
    await sleep(Math.min(answer.retryAfterMs ?? FIRST_BACKOFF_MS * 2 ** retries, MAX_BACKOFF_MS), signal);
  }
}
