import type { Mirror } from "./mirror";
import type { RateLimiter } from "./rate-limiter";
import type { Realism } from "./realism";

/** What exists only while the network is realistic. */
export interface RealisticState {
  figures: Realism;
  mirror: Mirror;
  rateLimiter: RateLimiter | undefined;
}

/** The state of the relay and the mirror that development methods switch. No snapshot covers it. */
export class Conditions {
  realistic: RealisticState | undefined;
  /** Calls and estimates fail, with no status name. */
  isMirrorDown = false;
  /** A call's state overrides are dropped without a word, instead of refused. */
  dropsStateOverrides = false;
  /** The senders for whom the relay's operator will pay no more today. */
  readonly spentBudgets = new Set<string>();

  /**
   * Whether a request gets exactly what the relay would answer. One that does not is a unit test's, which is better
   * served by Hardhat's stack traces and state overrides.
   */
  isFaithfulTo(isRemote: boolean): boolean {
    return isRemote || this.realistic !== undefined;
  }
}
