import { ConfigError } from "../files/read-text";
import { JsonEndpoint, OversizedAnswer } from "./http";

const MAX_ANSWER_BYTES = 64 * 2 ** 20;

/** How many time-outs long a silent endpoint is left out of surveys, so that it slows few of them. */
const REST_TIMEOUTS = 30;

/** How nodes say that the EVM ran a call and it failed, where they give no code for it. */
const EVM_FAILURE =
  /revert|out of gas|gas required exceeds|invalid (opcode|jump)|stack (under|over)flow|stack limit|out of bounds|INSUFFICIENT_GAS|CONTRACT_EXECUTION_EXCEPTION/i;

/** A call that no endpoint answered with a result. */
export class RpcError extends Error {
  override name = "RpcError";
}

/** The EVM ran the call and it failed. Another endpoint would say the same. */
export class RevertError extends RpcError {
  override name = "RevertError";
}

/** Whether a contract call failed for want of a node, so that it says nothing about the contract. */
export function isOutage(error: unknown): boolean {
  return error instanceof RpcError && !(error instanceof RevertError);
}

export interface RpcPoolOptions {
  name: string;
  chainId: number;
  urls: readonly string[];
  timeoutMs: number;
  signal?: AbortSignal;
  onCall(method: string, isOk: boolean): void;
}

interface Endpoint {
  /** Logs name an endpoint by its position, because any part of its URL may be a secret. */
  label: string;
  http: JsonEndpoint;
  isChainChecked: boolean;
  /** Until when `survey` leaves it out, because it gave no answer. */
  restsUntilMs: number;
}

interface RpcAnswer {
  result?: unknown;
  error?: { code?: unknown; message?: unknown } | null;
}

/** A chain's JSON-RPC endpoints. It stays with one, for a consistent view, until that one fails. */
export class RpcPool {
  private readonly endpoints: Endpoint[];
  private current = 0;

  constructor(private readonly options: RpcPoolOptions) {
    this.endpoints = options.urls.map((url, index) => ({
      label: `${options.name} endpoint ${index + 1}`,
      http: new JsonEndpoint(url),
      isChainChecked: false,
      restsUntilMs: 0,
    }));
  }

  get size(): number {
    return this.endpoints.length;
  }

  call<Result>(method: string, params: unknown[], maxBytes = MAX_ANSWER_BYTES): Promise<Result> {
    return this.failOver((endpoint) => this.ask<Result>(endpoint, method, params, maxBytes));
  }

  /** A call for something that exists, so that an endpoint which answers null is behind, and has failed. */
  find<Result>(what: string, method: string, params: unknown[]): Promise<Result> {
    return this.failOver(async (endpoint) => {
      const result = await this.ask<Result | null>(endpoint, method, params, MAX_ANSWER_BYTES);
      if (result === null) throw new RpcError(`${endpoint.label} does not have ${what} yet`);
      return result;
    });
  }

  /** Every endpoint's own result or error, in the config's order. */
  callEach<Result>(method: string, params: unknown[]): Promise<PromiseSettledResult<Result>[]> {
    return Promise.allSettled(this.endpoints.map((each) => this.ask<Result>(each, method, params, MAX_ANSWER_BYTES)));
  }

  /** The same as `callEach`, with undefined for an endpoint that fails, or that has lately been silent. */
  survey<Result>(method: string, params: unknown[]): Promise<(Result | undefined)[]> {
    return Promise.all(
      this.endpoints.map(async (endpoint) => {
        if (Date.now() < endpoint.restsUntilMs) return undefined;
        return this.ask<Result>(endpoint, method, params, MAX_ANSWER_BYTES).catch(() => undefined);
      }),
    );
  }

  /** Moves on from an endpoint whose answers were stale or incomplete. */
  rotate(): void {
    this.current = (this.current + 1) % this.endpoints.length;
  }

  private async failOver<Result>(attempt: (endpoint: Endpoint) => Promise<Result>): Promise<Result> {
    const failures: Error[] = [];
    for (const endpoint of [...this.endpoints.slice(this.current), ...this.endpoints.slice(0, this.current)]) {
      try {
        const result = await attempt(endpoint);
        if (failures.length > 0) this.current = this.endpoints.indexOf(endpoint);
        return result;
      } catch (error) {
        if (error instanceof RevertError || error instanceof OversizedAnswer) throw error;
        failures.push(error as Error);
      }
    }
    throw new RpcError(failures.map(({ message }) => message).join("; "));
  }

  private async ask<Result>(endpoint: Endpoint, method: string, params: unknown[], maxBytes: number): Promise<Result> {
    if (!endpoint.isChainChecked) {
      const chainId = Number(await this.send<string>(endpoint, "eth_chainId", [], maxBytes));
      if (chainId !== this.options.chainId) {
        throw new ConfigError(`${endpoint.label} is on chain ${chainId}, but should be on ${this.options.chainId}`);
      }
      endpoint.isChainChecked = true;
    }
    return this.send<Result>(endpoint, method, params, maxBytes);
  }

  private async send<Result>(endpoint: Endpoint, method: string, params: unknown[], maxBytes: number): Promise<Result> {
    const { timeoutMs, signal } = this.options;
    const { label, http } = endpoint;
    const { status, json } = await http
      .post({ jsonrpc: "2.0", id: 1, method, params }, { timeoutMs, maxBytes, signal })
      .catch((error: Error) => {
        if (error instanceof OversizedAnswer) throw error;
        this.options.onCall(method, false);
        endpoint.restsUntilMs = Date.now() + REST_TIMEOUTS * timeoutMs;
        throw new RpcError(`${method} at ${label}: ${error.message}`);
      });

    endpoint.restsUntilMs = 0;
    const { result, error } = (json ?? {}) as RpcAnswer;
    const reason = error ? http.redact(error.message) : `HTTP ${status}, and no result`;
    const isRevert = error != null && (error.code === 3 || EVM_FAILURE.test(reason));
    const isOk = !error && result !== undefined;
    this.options.onCall(method, isOk || isRevert);
    if (isOk) return result as Result;
    if (isRevert) throw new RevertError(`${method} at ${label}: ${reason}`);
    throw new RpcError(`${method} at ${label}: ${reason}`);
  }
}
