import { once } from "node:events";

import { option, required, toggle } from "../operator/command";

export const CONFIG_FLAG = required(option("file", "The JSON config file"));

/** For a command that works on a service's database. */
export const DATABASE_FLAGS = { config: CONFIG_FLAG, attester: toggle("The config file is an attester's") };

/** Runs until SIGTERM or Ctrl-C, even one that comes during start-up. A second signal ends the process at once. */
export async function serve(
  start: (options: { signal: AbortSignal }) => Promise<{ stop(): Promise<void> }>,
): Promise<void> {
  const stopping = new AbortController();
  const signalled = once(stopping.signal, "abort");
  const onSignal = (): void => {
    process.off("SIGTERM", onSignal).off("SIGINT", onSignal);
    stopping.abort();
  };
  process.on("SIGTERM", onSignal).on("SIGINT", onSignal);

  const service = await start({ signal: stopping.signal }).catch((error: unknown) => {
    if (!stopping.signal.aborted) throw error;
  });
  await signalled;
  await service?.stop();
}
