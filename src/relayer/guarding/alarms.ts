import { SerialQueue } from "../../amounts/serial-queue";
import type { ChainName } from "../../sdk/chains";
import type { Context } from "../context";
import { STOPPED_ROUTE } from "../store/alerts";
import type { Webhook } from "./webhook";

/** Starts the name of the alert for a shortfall. The spoke follows. */
export const SHORTFALL = "shortfall:";

/** How many polls the logs of a route may take to show that the owner has settled it. */
const POLLS_TO_SEE_LOGS = 2;

/**
 * The guard's reasons for a pause. An unexplained payout and a shortfall stand until the chains no longer show them. A deep
 * reorg stands until the guard has acted on it.
 */
export class Alarms {
  /** By name. */
  private standing = new Map<string, string>();
  private endedAtMs = 0;
  private readonly refreshes = new SerialQueue();
  private readonly shortfalls = new Map<ChainName, number>();
  /** When the evidence for the standing alarms was last read afresh, or undefined if there are none. */
  evidenceAtMs: number | undefined;
  hasReorg = false;

  constructor(
    private readonly context: Context,
    private readonly webhook: Webhook,
  ) {}

  /** Takes the verdict of the solvency watch. `sinceMs` is when its readings began. */
  async setShortfall(spoke: ChainName, reason: string | undefined, sinceMs: number): Promise<void> {
    // Readings from before the last alarm ended may show what has been mended since. The next check will tell.
    if (reason === undefined ? !this.shortfalls.has(spoke) : sinceMs < this.endedAtMs) return;
    const name = SHORTFALL + spoke;
    const alerts = new Map(reason === undefined ? [] : [[name, `There is a shortfall: ${reason}`]]);
    await this.context.store.write((records) => records.alerts.replace(alerts, name));
    if (reason === undefined) this.shortfalls.delete(spoke);
    else this.shortfalls.set(spoke, sinceMs);
  }

  /** Reads what the watches have found, and announces each change. */
  refresh(): Promise<void> {
    return this.refreshes.run(() => this.read());
  }

  private async read(): Promise<void> {
    const { store, metrics, pollIntervalMs } = this.context;
    const alerts = await store.alerts.list();
    const halts = alerts.filter(({ haltedLane }) => haltedLane !== null);
    const routes = alerts.filter(({ name }) => name.startsWith(STOPPED_ROUTE));
    const shortfalls = alerts.filter(({ name }) => name.startsWith(SHORTFALL));
    const standing = new Map([...routes, ...shortfalls].map(({ name, message }) => [name, message]));
    // A reorg stops several lanes, for one reason.
    for (const reason of halts.map(({ message }) => message.replace(/^.*? is stopped: /, ""))) {
      standing.set(reason, `There was a deep reorg: ${reason}`);
    }

    for (const [name, message] of standing) if (!this.standing.has(name)) this.webhook.announce("alarm", message);
    const wasStanding = [...this.standing.keys()].some((name) =>
      [STOPPED_ROUTE, SHORTFALL].some((kind) => name.startsWith(kind)),
    );
    if (wasStanding && standing.size === 0)
      this.webhook.announce("cleared", "The chains explain every payout, and show no shortfall");
    if (this.standing.size > 0 && standing.size === 0) this.endedAtMs = Date.now();
    this.standing = standing;
    this.hasReorg = halts.length > 0;
    metrics.guardAlarms.set(standing.size);

    const times = [...this.shortfalls.values()];
    if (halts.length + routes.length > 0) times.push(Date.now() - POLLS_TO_SEE_LOGS * pollIntervalMs);
    this.evidenceAtMs = times.length === 0 ? undefined : Math.max(...times);
  }
}
