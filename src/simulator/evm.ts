import { SerialQueue } from "../amounts/serial-queue";
import type { Tracer } from "./engine";
import type { Execution } from "./evm-rules/frames";
import type { Requester, Rpc } from "./json-rpc";

/** Hardhat's EVM, whose whole ledger is in tinyxcn. */
export class Evm {
  private readonly traces = new SerialQueue();
  private waitingTraces = 0;
  private runningRequests = 0;
  private onIdle: (() => void) | undefined;

  constructor(
    private readonly provider: Requester,
    private readonly tracer: Tracer,
  ) {}

  /** Not `async`, which would spend one of the ten frames in a revert's stack trace, and push out the test's own. */
  readonly rpc: Rpc = <Result>(method: string, ...params: unknown[]): Promise<Result> => {
    if (this.waitingTraces > 0) return this.traces.idle().then(() => this.rpc<Result>(method, ...params));
    this.runningRequests++;
    return (this.provider.request({ method, params }) as Promise<Result>).then(this.end, this.endWithError);
  };

  // These two do what `finally` would, without its extra promises, which show in the time of a call.
  private readonly end = <Result>(result: Result): Result => {
    if (--this.runningRequests === 0) this.onIdle?.();
    return result;
  };

  private readonly endWithError = (error: unknown): never => {
    throw this.end(error);
  };

  /** Traces an `eth_call`. That silences the EVM, so it runs alone: no other request loses its `console.log`. */
  trace(...params: unknown[]): Promise<Execution> {
    this.waitingTraces++;
    return this.traces.run(async () => {
      try {
        if (this.runningRequests > 0) await new Promise<void>((resolve) => (this.onIdle = resolve));
        return await this.tracer(params);
      } finally {
        this.waitingTraces--;
      }
    });
  }
}
