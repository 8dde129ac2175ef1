import { SerialQueue } from "../../amounts/serial-queue";
import { abortable } from "../waiting";

const queues = new Map<string, { queue: SerialQueue; users: number }>();

/**
 * Runs work one at a time for each account, since two transfers would race for its nonce and its allowance. `signal`
 * ends the wait for a place, and never the work itself.
 */
export async function inAccountOrder<Result>(
  account: string,
  signal: AbortSignal,
  work: () => Promise<Result>,
): Promise<Result> {
  const entry = queues.get(account) ?? { queue: new SerialQueue(), users: 0 };
  queues.set(account, entry);
  entry.users++;
  const earlier = entry.queue.idle();
  const result = entry.queue.run(() => (signal.throwIfAborted(), work()));
  void Promise.allSettled([result]).then(() => --entry.users === 0 && queues.delete(account));
  await abortable(earlier, signal);
  return result;
}
