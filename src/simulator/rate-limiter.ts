import type { RateLimits } from "./realism";
import { rpcError } from "./relay-errors";

/** The relay's count of each client's requests of each method, in a window that opens with the first of them. */
export class RateLimiter {
  private readonly windows = new Map<string, { endMs: number; count: number }>();

  constructor(private readonly limits: RateLimits) {}

  /** Counts a request, and throws if it is one too many. */
  admit(client: string, method: string): void {
    const { calls, sends, others, windowMs } = this.limits;
    const nowMs = performance.now();
    for (const [key, { endMs }] of this.windows) if (endMs <= nowMs) this.windows.delete(key);

    const key = `${client} ${method}`;
    const window = this.windows.get(key) ?? { endMs: nowMs + windowMs, count: 0 };
    this.windows.set(key, window);
    const limit = method === "eth_call" ? calls : method === "eth_sendRawTransaction" ? sends : others;
    if (++window.count > limit) throw rpcError("rateLimited", `IP Rate limit exceeded on ${method}`);
  }
}
