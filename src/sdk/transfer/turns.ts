import { abortable } from "../waiting";

/** Runs work one at a time for each key. Two transfers of one account would race for its nonce and its allowance. */
export class Turns {
  private readonly tails = new Map<string, Promise<unknown>>();

  async take<Result>(key: string, signal: AbortSignal, work: () => Promise<Result>): Promise<Result> {
    const previous = this.tails.get(key) ?? Promise.resolve();
    const result = abortable(previous, signal).then(work);
    // Waits for `previous` too, since this turn may be aborted while that one is still running.
    const tail = Promise.allSettled([previous, result]).then(() => {
      if (this.tails.get(key) === tail) this.tails.delete(key);
    });
    this.tails.set(key, tail);
    return result;
  }
}
