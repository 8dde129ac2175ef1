import { ApiError } from "../errors";
import { backoffMs, sleep } from "../waiting";
import { isTransient } from "./request";

/** Waits before poll `attempt + 1`, for at least as long as the API asked. */
export function pauseAfter(attempt: number, error: ApiError | undefined, signal: AbortSignal): Promise<void> {
  return sleep(Math.max(backoffMs(attempt), Number(error?.details.retryAfterMs ?? 0)), signal);
}

/** Repeats a request that is harmless to repeat while its failures are transient, at most `retries` times. */
export async function retrying<Answer>(
  request: () => Promise<Answer>,
  retries: number,
  signal: AbortSignal,
): Promise<Answer> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await request();
    } catch (error) {
      if (!(error instanceof ApiError) || !isTransient(error) || attempt >= retries) throw error;
      await pauseAfter(attempt, error, signal);
    }
  }
}
