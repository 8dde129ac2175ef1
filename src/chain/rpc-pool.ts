import { ConfigError } from "../files/read-text";
import { RpcError } from "../sdk/errors";
import { TOO_MANY_REQUESTS } from "../sdk/http";
import { faultOf, isExecutionFailure } from "../sdk/node-faults";
import { createRpc, type Rpc, type RpcOptions } from "../sdk/rpc";
import { httpTransport } from "./http-transport";

/** How many time-outs long a silent endpoint is left out of surveys, so that it slows few of them. */
const REST_TIMEOUTS = 30;

/** How often a call is made that fails as it would on a node that is a moment behind. */
const ATTEMPTS_WHILE_BEHIND = 4;

/**
 * Makes a call about a block that the chain is known to have. One URL may lead to several nodes, and each client has its
 * own words for a block that it lacks, so any refusal is taken for that at first. The next call may reach another node.
 */
export async function despiteLag<Result>(
  call: () => Promise<Result>,
  attempts = ATTEMPTS_WHILE_BEHIND,
): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await call();
    } catch (error) {
      if (attempt === attempts || faultOf(error) !== "refused") throw error;
    }
  }
}

/** Whether a contract call failed for want of a node, so that it says nothing about the contract. */
export function isOutage(error: unknown): boolean {
  return error instanceof RpcError && !isExecutionFailure(error);
}

export interface RpcPoolOptions extends Pick<RpcOptions, "signal" | "failsWhileLimited"> {
  name: string;
  chainId: number;
  urls: readonly string[];
  timeoutMs: number;
  onCall(method: string, isOk: boolean): void;
}

interface Endpoint {
  /** Logs name an endpoint by its position, because any part of its URL may be a secret. */
  label: string;
  rpc: Rpc;
  isChainChecked: boolean;
  /** Until when `survey` leaves it out, because it gave no answer. */
  restsUntilMs: number;
}

/** A chain's JSON-RPC endpoints. It stays with one, for a consistent view, until that one fails. */
export class RpcPool {
  /** Whether an endpoint has ever answered with status 429. */
  hasRateLimit = false;

  private readonly endpoints: Endpoint[];
  private current = 0;

  constructor(private readonly options: RpcPoolOptions) {
    const transport = httpTransport(options.timeoutMs);
    this.endpoints = options.urls.map((url, index) => {
      const label = `${options.name} endpoint ${index + 1}`;
      return { label, rpc: createRpc(url, { ...options, transport, label }), isChainChecked: false, restsUntilMs: 0 };
    });
  }

  get size(): number {
    return this.endpoints.length;
  }

  call<Result>(method: string, params: unknown[], maxBytes?: number): Promise<Result> {
    return this.failOver((endpoint) => this.ask<Result>(endpoint, method, params, maxBytes));
  }

  /** A call for something that exists, so that an endpoint which answers null is behind, and has failed. */
  find<Result>(what: string, method: string, params: unknown[]): Promise<Result> {
    return this.failOver(async (endpoint) => {
      const result = await this.ask<Result | null>(endpoint, method, params);
      if (result === null) throw new RpcError(`${endpoint.label} does not have ${what} yet`, "RPC_FAILED");
      return result;
    });
  }

  /** Every endpoint's own result or error, in the config's order. */
  callEach<Result>(method: string, params: unknown[]): Promise<PromiseSettledResult<Result>[]> {
    return Promise.allSettled(this.endpoints.map((each) => this.ask<Result>(each, method, params)));
  }

  /** The same as `callEach`, with undefined for an endpoint that fails, or that has lately been silent. */
  survey<Result>(method: string, params: unknown[]): Promise<(Result | undefined)[]> {
    return Promise.all(
      this.endpoints.map(async (endpoint) => {
        if (Date.now() < endpoint.restsUntilMs) return undefined;
        return this.ask<Result>(endpoint, method, params).catch(() => undefined);
      }),
    );
  }

  /** Moves on from an endpoint whose answers were stale or incomplete. */
  rotate(): void {
    this.current = (this.current + 1) % this.endpoints.length;
  }

  private async failOver<Result>(attempt: (endpoint: Endpoint) => Promise<Result>): Promise<Result> {
    const failures: RpcError[] = [];
    for (const endpoint of [...this.endpoints.slice(this.current), ...this.endpoints.slice(0, this.current)]) {
      try {
        const result = await attempt(endpoint);
        if (failures.length > 0) this.current = this.endpoints.indexOf(endpoint);
        return result;
      } catch (error) {
        if (isExecutionFailure(error) || faultOf(error) === "oversized-answer") throw error;
        failures.push(error as RpcError);
      }
    }
    // What a node said counts for more than another's silence.
    const cause = failures.find((failure) => !["no-answer", "refused"].includes(faultOf(failure))) ?? failures[0];
    throw new RpcError(failures.map(({ message }) => message).join("; "), "RPC_FAILED", cause?.details, { cause });
  }

  private async ask<Result>(endpoint: Endpoint, method: string, params: unknown[], maxBytes?: number): Promise<Result> {
    if (!endpoint.isChainChecked) {
      const chainId = Number(await this.send<string>(endpoint, "eth_chainId", []));
      if (chainId !== this.options.chainId) {
        throw new ConfigError(`${endpoint.label} is on chain ${chainId}, but should be on ${this.options.chainId}`);
      }
      endpoint.isChainChecked = true;
    }
    return this.send<Result>(endpoint, method, params, maxBytes);
  }

  private async send<Result>(
    endpoint: Endpoint,
    method: string,
    params: unknown[],
    maxBytes?: number,
  ): Promise<Result> {
    try {
      const result = await endpoint.rpc<Result>(method, params, maxBytes);
      endpoint.restsUntilMs = 0;
      this.options.onCall(method, true);
      return result as Result;
    } catch (error) {
      const fault = faultOf(error);
      endpoint.restsUntilMs = fault === "no-answer" ? Date.now() + REST_TIMEOUTS * this.options.timeoutMs : 0;
      this.hasRateLimit ||= error instanceof RpcError && error.details.status === TOO_MANY_REQUESTS;
      if (fault !== "oversized-answer") this.options.onCall(method, isExecutionFailure(error));
      throw error;
    }
  }
}
