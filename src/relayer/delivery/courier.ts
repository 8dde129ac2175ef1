import type { Header } from "../../chain/chain";
import type { Indexer } from "../indexing/indexer";
import { nextBatch } from "./batches";
import { nextRescue } from "./chasing";
import type { Lane } from "./lane";
import type { Call, Submitter } from "./submitter";

interface Source {
  lane: Lane;
  next: (lane: Lane, head: Header) => Promise<Call | undefined>;
}

/** Feeds one chain's submitter from the lanes that end there. They take turns, so none can starve another. */
export class Courier {
  private sources: Source[];

  constructor(
    private readonly indexer: Indexer,
    private readonly submitter: Submitter,
    lanes: readonly Lane[],
  ) {
    this.sources = [nextBatch, nextRescue].flatMap((next) => lanes.map((lane) => ({ lane, next })));
  }

  async round(): Promise<void> {
    const { snapshot } = this.indexer;
    if (snapshot === undefined || !(await this.submitter.settle(snapshot.head.number))) return;

    let failure: Error | undefined;
    for (const source of this.sources) {
      const head = await source.lane.openAt();
      const call = await (head && source.next(source.lane, head).catch((error: Error) => void (failure ??= error)));
      if (call === undefined) continue;
      this.sources = [...this.sources.filter((other) => other !== source), source];
      // Gathering signatures takes time, in which the lane may have been stopped.
      if (await source.lane.openAt()) await this.submitter.send(call);
      break;
    }
    if (failure) throw failure;
  }
}
