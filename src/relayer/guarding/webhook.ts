import { messageOf } from "../../amounts/errors";
import { httpTransport } from "../../chain/http-transport";
import { type Endpoint, parseEndpoint } from "../../sdk/http";
import { backoffMs } from "../../sdk/waiting";
import type { Context } from "../context";

/** What a webhook is sent. Slack and Mattermost show `text`. */
export interface GuardEvent {
  event: "alarm" | "paused" | "pause-failed" | "cleared";
  text: string;
  /** For a pause: where. */
  chain?: string;
  time: string;
}

/** While the webhook is down, later events than these are only logged. The first say what happened. */
const MAX_QUEUED = 100;
const MAX_ANSWER_BYTES = 64 * 1024;

/** Posts the guard's events in order, each until it is taken. A pause never waits for it. */
export class Webhook {
  /** Why the last event was not taken. */
  failure: string | undefined;

  private readonly endpoint: Endpoint | undefined;
  private readonly queue: GuardEvent[] = [];
  private attempts = 0;
  private restsUntilMs = 0;

  constructor(
    private readonly context: Context,
    url: string | undefined,
    private readonly timeoutMs: number,
  ) {
    // A counter that starts at its first event shows Prometheus no increase.
    context.metrics.guardEvents.inc({ event: "alarm" }, 0);
    this.endpoint = url === undefined ? undefined : parseEndpoint(url);
  }

  announce(event: GuardEvent["event"], text: string, chain?: string): void {
    const { log, metrics } = this.context;
    log[event === "cleared" ? "info" : "error"]({ event, chain }, text);
    metrics.guardEvents.inc({ event });
    if (this.endpoint && this.queue.length < MAX_QUEUED) {
      this.queue.push({ event, text, chain, time: new Date().toISOString() });
    }
  }

  /** Posts the oldest event, and says whether there are more. */
  async round(): Promise<boolean> {
    const { endpoint, queue } = this;
    if (endpoint === undefined || queue.length === 0 || Date.now() < this.restsUntilMs) return false;
    const post = httpTransport(this.timeoutMs)(endpoint, queue[0], this.context.signal, MAX_ANSWER_BYTES);
    const { failure, retryAfterMs } = await post.then(
      ({ status, retryAfterMs }) => ({
        failure: status >= 200 && status < 300 ? undefined : `HTTP ${status}`,
        retryAfterMs,
      }),
      (error: unknown) => ({ failure: endpoint.redact(messageOf(error)), retryAfterMs: undefined }),
    );
    this.failure = failure && `The webhook does not take the guard's events: ${failure}`;
    if (this.failure !== undefined) {
      this.restsUntilMs = Date.now() + (retryAfterMs ?? backoffMs(this.attempts++));
      throw new Error(this.failure);
    }
    this.attempts = 0;
    queue.shift();
    return queue.length > 0;
  }
}
