/** Runs actions one at a time, in the order they were asked for. */
export class SerialQueue {
  private last: Promise<void> = Promise.resolve();

  /** Written with `await`, not as a chain of `then`, so that the stack trace of a failure still reaches the caller. */
  async run<Result>(action: () => Promise<Result>): Promise<Result> {
    const previous = this.last;
    let release = (): void => undefined;
    this.last = new Promise((resolve) => (release = resolve));
    await previous;
    try {
      return await action();
    } finally {
      release();
    }
  }

  /** Resolves once the actions asked for so far have ended. */
  idle(): Promise<void> {
    return this.last;
  }
}
