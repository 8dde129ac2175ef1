import { setTimeout as sleep } from "node:timers/promises";

import { normalizeIP } from "@fastify/rate-limit";

/** How many of a client's requests may start at once. */
const BURST = 10;
const MAX_SPACING_MS = 25;

/** A client may use its whole rate limit in this part of the window. */
const SPREAD = 1 / 8;

/** Whom a request counts against, as for the rate limit: an IP address, or an IPv6 /64. */
export function clientOf({ ip }: { ip: string }): string {
  return normalizeIP(ip);
}

/**
 * Spreads out each client's burst. The rate limit lets a whole window's requests come at once, and one process serves
 * them in order, so everyone else would wait for the last of them.
 */
export class BurstSpreader {
  private readonly spacingMs: number;
  /** When each client's requests would have started by, had they been evenly spaced. The latest to ask comes last. */
  private readonly busyUntilMs = new Map<string, number>();

  constructor({ max, windowSeconds }: { max: number; windowSeconds: number }) {
    this.spacingMs = Math.min((SPREAD * windowSeconds * 1000) / max, MAX_SPACING_MS);
  }

  /** How long a client's next request has to wait. */
  book(client: string, nowMs = performance.now()): number {
    const untilMs = Math.max(this.busyUntilMs.get(client) ?? 0, nowMs) + this.spacingMs;
    this.busyUntilMs.delete(client);
    for (const [other, otherUntilMs] of this.busyUntilMs) {
      if (otherUntilMs > nowMs) break;
      this.busyUntilMs.delete(other);
    }
    this.busyUntilMs.set(client, untilMs);
    return Math.max(untilMs - nowMs - BURST * this.spacingMs, 0);
  }

  async wait(client: string): Promise<void> {
    const waitMs = this.book(client);
    if (waitMs >= 1) await sleep(waitMs, undefined, { ref: false });
  }
}
