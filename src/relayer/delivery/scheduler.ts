import type { Header } from "../../chain/chain";
import type { Context } from "../context";
import type { Indexer } from "../indexing/indexer";
import { JOBS, tracked } from "../stalls";
import { nextBatch } from "./batches";
import { nextRescue } from "./chasing";
import type { Lane } from "./lane";
import type { Call, Submitter } from "./submitter";

/** The longest that a source rests after failing, in polls. Each try costs calls, and asks the attesters. */
const MAX_REST_POLLS = 8;

interface Source {
  lane: Lane;
  /** Sends the source's next call, and says whether it had one. */
  send: (head: Header) => Promise<boolean>;
  restPolls: number;
  restsUntilMs: number;
}

async function takeTurn(source: Source): Promise<boolean> {
  const head = Date.now() >= source.restsUntilMs ? await source.lane.openAt() : undefined;
  if (head === undefined) return false;
  try {
    const hasSent = await source.send(head);
    source.restPolls = 0;
    return hasSent;
  } catch (error) {
    source.restsUntilMs = Date.now() + source.restPolls * source.lane.config.pollIntervalMs;
    source.restPolls = Math.min(2 * source.restPolls || 1, MAX_REST_POLLS);
    throw error;
  }
}

/** Feeds one chain's submitter from the lanes that end there. They take turns, so none can starve another. */
export class DeliveryScheduler {
  private sources: Source[];

  constructor(
    private readonly context: Context,
    private readonly indexer: Indexer,
    private readonly submitter: Submitter,
    lanes: readonly Lane[],
  ) {
    const sendBatch = (lane: Lane, head: Header): Promise<boolean> =>
      tracked(context, JOBS.batch(lane), async () =>
        this.send(lane, await nextBatch(lane, head, submitter.maxPayouts)),
      );
    const sendRescue = async (lane: Lane, head: Header): Promise<boolean> =>
      this.send(lane, await nextRescue(lane, head));
    this.sources = [sendBatch, sendRescue].flatMap((send) =>
      lanes.map((lane) => ({ lane, send: (head) => send(lane, head), restPolls: 0, restsUntilMs: 0 })),
    );
  }

  async round(): Promise<void> {
    const { context, submitter } = this;
    const { head, chain } = this.indexer;
    if (head === undefined) return;
    if (!(await tracked(context, JOBS.settle(chain.name), () => submitter.settle(head.number)))) return;

    let failure: Error | undefined;
    for (const source of this.sources) {
      const hasSent = await takeTurn(source).catch(async (error: Error) => {
        failure ??= error;
        return (await context.store.submissions.get(chain.name)) !== undefined;
      });
      if (!hasSent) continue;
      this.sources = [...this.sources.filter((other) => other !== source), source];
      break;
    }
    if (failure) throw failure;
  }

  private async send(lane: Lane, call: Call | undefined): Promise<boolean> {
    // Gathering signatures takes time, in which the lane may have been stopped.
    if (call === undefined || !(await lane.openAt())) return false;
    await this.submitter.send(call);
    return true;
  }
}
