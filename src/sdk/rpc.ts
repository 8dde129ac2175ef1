import { quote } from "../amounts/errors";
import { fieldOf, RpcError, TransferError } from "./errors";
import { type Endpoint, fetchJson, type JsonAnswer, parseEndpoint, TOO_MANY_REQUESTS } from "./http";
import { faultOf, type NodeFault } from "./node-faults";
import { sleep } from "./waiting";

// Goliath counts calls by the minute and sends no `Retry-After`, so together the waits must outlast a minute.
const RATE_LIMIT_RETRIES = 10;
const FIRST_BACKOFF_MS = 250;
const MAX_BACKOFF_MS = 15_000;
const MAX_RETRY_AFTER_MS = 120_000;

/** Goliath starts each error with one, which would make no two errors equal. */
const REQUEST_ID = /\[Request ID: [^\]]*\] ?/g;

/** One JSON-RPC call. Null is the node's "not found". A transport may refuse an answer over `maxBytes`. */
export type Rpc = <Result>(method: string, params: unknown[], maxBytes?: number) => Promise<Result | null>;

/** Rejects only when no whole answer comes: with a `TransferError` on a time-out, a `RangeError` if it is too long. */
export type Transport = (
  endpoint: Endpoint,
  payload: unknown,
  signal?: AbortSignal,
  maxBytes?: number,
) => Promise<JsonAnswer>;

export interface RpcOptions {
  signal?: AbortSignal;
  /** Default: `fetch`. */
  transport?: Transport;
  /** What errors call the node. Default: its host, since the rest of a URL often holds an API key. */
  label?: string;
  /** While the node limits a method, calls fail at once instead of waiting. For a caller that will come back. */
  failsWhileLimited?: boolean;
}

/** A method that the node has refused for its rate limit, and is spared for a while. */
interface Backoff {
  error: RpcError;
  count: number;
  untilMs: number;
}

/**
 * The one JSON-RPC client, in a browser and on a server. A failure is an `RpcError` whose `details` have its `fault`
 * and, as `reason`, the node's own words. ethers' provider would hide the errors that Goliath sends with status 400,
 * and would put the URL in its messages.
 */
export function createRpc(rpcUrl: string, options: RpcOptions = {}): Rpc {
  const endpoint = parseEndpoint(rpcUrl);
  if (!endpoint) throw new RpcError("The RPC URL is not a valid http:// or https:// URL", "RPC_FAILED");
  const backoffs = new Map<string, Backoff>();

  return async <Result>(method: string, params: unknown[], maxBytes?: number) => {
    for (let retries = 0; ; retries++) {
      const backoff = backoffs.get(method);
      if (backoff && Date.now() < backoff.untilMs) {
        if (options.failsWhileLimited) throw backoff.error;
        await sleep(backoff.untilMs - Date.now(), options.signal);
      }
      try {
        const result = await call(endpoint, options, method, params, maxBytes);
        if (backoffs.get(method) === backoff) backoffs.delete(method);
        return result as Result | null;
      } catch (error) {
        if (faultOf(error) !== "rate-limited") throw error;
        // Calls that were refused together count once.
        if ([backoff, undefined].includes(backoffs.get(method)))
          backoffs.set(method, longer(backoff, error as RpcError));
        if (options.failsWhileLimited || retries === RATE_LIMIT_RETRIES) throw error;
      }
    }
  };
}

function longer(previous: Backoff | undefined, error: RpcError): Backoff {
  const count = previous?.count ?? 0;
  const { retryAfterMs = Math.min(FIRST_BACKOFF_MS * 2 ** count, MAX_BACKOFF_MS) } = error.details;
  return { error, count: count + 1, untilMs: Date.now() + Math.min(retryAfterMs as number, MAX_RETRY_AFTER_MS) };
}

async function call(
  endpoint: Endpoint,
  { signal, transport = fetchJson, label = endpoint.url.host }: RpcOptions,
  method: string,
  params: unknown[],
  maxBytes: number | undefined,
): Promise<unknown> {
  const failure = (fault: NodeFault, reason: string, cause?: unknown, details: object = {}): RpcError => {
    const words = fault === "no-answer" ? `the node did not answer (${reason})` : reason;
    const message = `${method} failed at ${label}: ${words}`;
    return new RpcError(message, "RPC_FAILED", { method, fault, reason, ...details }, { cause });
  };
  const post = (): Promise<JsonAnswer> =>
    transport(endpoint, { jsonrpc: "2.0", id: 1, method, params }, signal, maxBytes);

  const { body, ...answer } = await post()
    .catch((cause: unknown) => {
      // A node may close an idle connection just as it is reused. A read can be repeated; a time-out is final.
      if (cause instanceof TransferError || cause instanceof RangeError || method === "eth_sendRawTransaction")
        throw cause;
      return post();
    })
    .catch((cause: unknown) => {
      signal?.throwIfAborted();
      if (cause instanceof RangeError) throw failure("oversized-answer", cause.message);
      const code = fieldOf(cause, "code") ?? fieldOf(fieldOf(cause, "cause"), "code");
      throw failure("no-answer", typeof code === "string" ? code : "no connection", cause);
    });

  const [error, result] = [fieldOf(body, "error"), fieldOf(body, "result")];
  if (!error && result !== undefined) return result;
  const fault = answer.status === TOO_MANY_REQUESTS ? "rate-limited" : error ? faultOf(error) : "no-answer";
  const said = error ? (fieldOf(error, "message") ?? error) : `HTTP ${answer.status}, with no result`;
  const reason = endpoint.redact(typeof said === "string" ? said.replace(REQUEST_ID, "") : quote(said));
  throw failure(fault, reason, error, answer);
}

/** Calls a method that answers with a number. */
export async function readQuantity(rpc: Rpc, method: string, ...params: unknown[]): Promise<bigint> {
  const answer = await rpc<unknown>(method, params);
  if (Number.isSafeInteger(answer) || (typeof answer === "string" && /^0x[\da-f]+$/i.test(answer))) {
    return BigInt(answer as string | number);
  }
  throw new RpcError(`${method} answered with ${quote(answer)}, not a number`, "RPC_FAILED", { method });
}
