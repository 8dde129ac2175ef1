import { setTimeout as sleep } from "node:timers/promises";

import type { Context } from "../context";
import { publicWords } from "../stalls";

/** How long an answer waits for a trial. */
const WAIT_MS = 500;

/**
 * A database that takes no writes, as on a full disk, cannot hold the reason, and shows only as a chain that is not
 * read. So whichever replica is asked then tries a write of its own, at most once a poll.
 */
export class WriteTrial {
  private failure: string | undefined;
  private running: Promise<void> | undefined;
  private endedAtMs = 0;

  constructor(private readonly context: Context) {}

  /** Why the latest trial failed, if it did. */
  async run(): Promise<string | undefined> {
    if (Date.now() - this.endedAtMs >= this.context.pollIntervalMs) this.running ??= this.write();
    if (this.running) await Promise.race([this.running, sleep(WAIT_MS, undefined, { ref: false })]);
    return this.failure;
  }

  private async write(): Promise<void> {
    try {
      await this.context.store.write(async ({ stalls }) => {
        await stalls.save({ job: "trial", message: "", isUrgent: false });
        await stalls.remove("trial");
      });
      this.failure = undefined;
    } catch (error) {
      this.failure = `The database cannot be written to: ${publicWords(error)}`;
    }
    [this.running, this.endedAtMs] = [undefined, Date.now()];
  }
}
