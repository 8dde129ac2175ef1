import { messageOf } from "../amounts/errors";
import type { Context } from "./context";

/** One round of work. True asks for the next at once, because more is waiting. */
export type Round = () => Promise<boolean | void>;

/** Repeats a round until the service stops. A failure is logged and tried again, so an outage only makes work wait. */
export class Loop {
  readonly stopped: Promise<void>;
  private endPause: (() => void) | undefined;
  private isWanted = false;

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
    let lastFailure: string | undefined;
    while (!signal.aborted) {
      const startedAtMs = Date.now();
      this.isWanted = false;
      try {
        if (await round()) this.isWanted = true;
        if (lastFailure !== undefined) log.info({ loop: this.name }, "recovered");
        lastFailure = undefined;
      } catch (error) {
        if (signal.aborted) return;
        metrics.loopFailures.inc({ loop: this.name });
        if (messageOf(error) !== lastFailure) log.warn({ loop: this.name, error: messageOf(error) }, "waiting");
        lastFailure = messageOf(error);
      }
      await this.pause(this.isWanted ? 0 : startedAtMs + this.intervalMs - Date.now());
    }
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
