import { messageOf } from "../../amounts/errors";
import type { ChainName } from "../../sdk/chains";
import type { Context } from "../context";
import type { Indexer } from "../indexing/indexer";
import type { Round } from "../loop";
import type { Alarms } from "./alarms";
import type { Pauser } from "./pauser";
import type { Webhook } from "./webhook";

/** Pauses every bridge while an alarm stands. With no pausers, it only announces the alarms. */
export class Guard {
  /** By chain: why the pause that is due has not been sent. */
  readonly failures = new Map<ChainName, string>();

  constructor(
    private readonly context: Context,
    private readonly alarms: Alarms,
    private readonly webhook: Webhook,
    private readonly pausers: readonly Pauser[],
    private readonly indexers: readonly Indexer[],
  ) {}

  /** Each chain has its own, so that one whose node hangs holds up no other's pause. */
  rounds(): Record<string, Round> {
    const pauses = this.pausers.map((pauser): [string, Round] => [
      `pause ${pauser.chain.name}`,
      () => this.pause(pauser),
    ]);
    return { alarms: () => this.watch(), webhook: () => this.webhook.round(), ...Object.fromEntries(pauses) };
  }

  private async watch(): Promise<void> {
    await this.alarms.refresh();
    if (!this.alarms.hasReorg || !this.pausers.every(({ isPaused }) => isPaused)) return;
    // Reading the chains anew finds whatever the reorg has left unexplained, and keeps the guard on watch.
    await this.context.store.forgetIndex();
    for (const indexer of this.indexers) indexer.restart();
    await this.alarms.refresh();
  }

  private async pause(pauser: Pauser): Promise<void> {
    const { name } = pauser.chain;
    await this.alarms.refresh();
    const { evidenceAtMs } = this.alarms;
    if (evidenceAtMs === undefined) {
      this.failures.delete(name);
      return pauser.standDown();
    }
    const wasPaused = pauser.isPaused;
    try {
      await pauser.round(evidenceAtMs);
    } catch (error) {
      if (pauser.isPaused) throw error;
      const failure = `The guard cannot pause the bridge on ${name}: ${messageOf(error)}`;
      if (!this.failures.has(name)) this.webhook.announce("pause-failed", failure, name);
      this.failures.set(name, failure);
      throw error;
    }
    if (!pauser.isPaused || wasPaused) return;
    this.failures.delete(name);
    this.webhook.announce("paused", `The bridge on ${name} is paused`, name);
  }
}
