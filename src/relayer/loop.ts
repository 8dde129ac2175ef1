import { messageOf } from "../amounts/errors";
import type { Context } from "./context";

/** How long an error must stay away before it is logged again. */
const QUIET_MS = 10 * 60_000;

/** One round of work. True asks for the next at once, because more is waiting. */
export type Round = () => Promise<boolean | void>;

/** Repeats a round until the service stops. A failure is logged and tried again, so an outage only makes work wait. */
export class Loop {
  readonly stopped: Promise<void>;
  private endPause: (() => void) | undefined;
  private isWanted = false;
  private readonly lastSeenAtMs = new Map<string, number>();

  constructor(
    private readonly context: Context,
    private readonly name: string,
    private readonly intervalMs: number,
    round: Round,
  ) {
    context.signal.addEventListener("abort", () => this.wake());
    this.stopped = this.run(round);
  }

  /** Starts the next round without waiting for the interval. */
  wake(): void {
    this.isWanted = true;
    this.endPause?.();
  }

  private async run(round: Round): Promise<void> {
    const { signal, log, metrics } = this.context;
    let isReported = false;
    while (!signal.aborted) {
      const startedAtMs = Date.now();
      this.isWanted = false;
      try {
        if (await round()) this.isWanted = true;
        if (isReported) log.info({ loop: this.name }, "recovered");
        isReported = false;
      } catch (error) {
        if (signal.aborted) return;
        metrics.loopFailures.inc({ loop: this.name });
        if (this.isNews(messageOf(error))) {
          log.warn({ loop: this.name, error: messageOf(error) }, "waiting");
          isReported = true;
        }
      }
      await this.pause(this.isWanted ? 0 : startedAtMs + this.intervalMs - Date.now());
    }
  }

  /** Whether an error has not been seen lately. Two that differ only in a block, a nonce or a hash are the same one. */
  private isNews(message: string): boolean {
    const [kind, nowMs] = [message.replace(/0x[\da-f]+|(?<!endpoint |attester |HTTP )\b\d+/gi, "#"), Date.now()];
    for (const [seen, atMs] of this.lastSeenAtMs) if (nowMs - atMs > QUIET_MS) this.lastSeenAtMs.delete(seen);
    const isNews = !this.lastSeenAtMs.has(kind);
    this.lastSeenAtMs.set(kind, nowMs);
    return isNews;
  }

  private pause(durationMs: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.max(durationMs, 0));
      this.endPause = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
