import { setTimeout as sleep } from "node:timers/promises";

import type { Health } from "../../src/sdk/api-types";
import type { IntentClient } from "./intent-client";
import type { OverdueCheck } from "./overdue-check";
import type { Relayer } from "./relayer";
import { BLOCK_MS, SIDES, type World } from "./world";

/** How many blocks a realistic Goliath may have made, and not shown. */
const UNSHOWN_BLOCKS = 3;

const TICKS_PER_COLLECTION = 40;

/** How long a wait may get no further before the run has failed. */
const PATIENCE_MS = 120_000;

/** Says what is still missing, or undefined once nothing is. */
type Probe = () => Promise<string | undefined>;

/** Makes the blocks, and so the time in which everything else happens. */
export class Clock {
  constructor(
    private readonly world: World,
    private readonly relayer: Relayer,
    private readonly intents: IntentClient,
    private readonly overdue: OverdueCheck,
  ) {}

  mine(): Promise<void> {
    return this.overdue.timeWhatIsMined(() => this.world.mine());
  }

  /** A block on each chain, and a block's time in which users post their intents and ask about their transfers. */
  async tick(): Promise<void> {
    const url = await this.relayer.url;
    await Promise.all([sleep(BLOCK_MS), this.mine(), this.intents.flush(url), this.overdue.look()]);
  }

  /** Ticks until nothing is missing. Throws if the same is missing for too long. */
  async until(probe: Probe): Promise<void> {
    let [missing, changedAtMs] = ["", Date.now()];
    for (let ticks = 1; ; ticks++) {
      await this.tick();
      if (ticks % TICKS_PER_COLLECTION === 0) this.world.freeTraces();
      const now = await probe();
      if (now === undefined) return;
      if (now !== missing) [missing, changedAtMs] = [now, Date.now()];
      if (Date.now() - changedAtMs > PATIENCE_MS) throw new Error(`Stuck: ${missing}`);
    }
  }

  /** Waits until a service has read all the blocks that there are now, is healthy, and has at most `left` operations open. */
  async untilCaughtUp(service: { health(): Promise<Health> }, left = Infinity): Promise<void> {
    const lag = this.world.isRealistic ? UNSHOWN_BLOCKS : 0;
    const heads = await Promise.all(SIDES.map((side) => this.world.head(side)));
    let problems: string[] | undefined;
    const probe: Probe = async () => {
      const health = await service.health();
      const open = health.relayer.pendingOperations;
      const unread = SIDES.map((side, index) =>
        Math.max((heads[index] ?? 0) + lag + 1 - (health.chains[side]?.lastProcessedBlock ?? 0), 0),
      );
      ({ problems } = health);
      if (unread.every((blocks) => blocks === 0) && open <= left && health.status === "healthy") return undefined;
      return `${open} operations are open, and ${unread.join(", ")} blocks unread`;
    };
    await this.until(probe).catch((error: Error) => {
      throw new Error([error.message, ...(problems ?? [])].join("; "), { cause: error });
    });
  }
}
