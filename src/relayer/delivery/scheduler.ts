import type { Header } from "../../chain/chain";
import type { Indexer } from "../indexing/indexer";
import { nextBatch } from "./batches";
import { nextRescue } from "./chasing";
import type { Lane } from "./lane";
import type { Call, Submitter } from "./submitter";

/** The longest that a source rests after failing, in polls. Each try costs calls, and asks the attesters. */
const MAX_REST_POLLS = 8;

interface Source {
  lane: Lane;
  next: (lane: Lane, head: Header) => Promise<Call | undefined>;
  restPolls: number;
  restsUntilMs: number;
}

async function nextOf(source: Source): Promise<Call | undefined> {
  const head = Date.now() >= source.restsUntilMs ? await source.lane.openAt() : undefined;
  if (head === undefined) return undefined;
  try {
    const call = await source.next(source.lane, head);
    source.restPolls = 0;
    return call;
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
    private readonly indexer: Indexer,
    private readonly submitter: Submitter,
    lanes: readonly Lane[],
  ) {
    this.sources = [nextBatch, nextRescue].flatMap((next) =>
      lanes.map((lane) => ({ lane, next, restPolls: 0, restsUntilMs: 0 })),
    );
  }

  async round(): Promise<void> {
    const { head } = this.indexer;
    if (head === undefined || !(await this.submitter.settle(head.number))) return;

    let failure: Error | undefined;
    for (const source of this.sources) {
      const call = await nextOf(source).catch((error: Error) => void (failure ??= error));
      if (call === undefined) continue;
      this.sources = [...this.sources.filter((other) => other !== source), source];
      // Gathering signatures takes time, in which the lane may have been stopped.
      if (await source.lane.openAt()) await this.submitter.send(call);
      break;
    }
    if (failure) throw failure;
  }
}
