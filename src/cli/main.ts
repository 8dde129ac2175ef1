#!/usr/bin/env node
import { once } from "node:events";

import { Command } from "commander";

import { messageOf } from "../amounts/errors";
import { loadAttesterOptions, loadDatabaseLocation, loadRelayerOptions } from "../relayer/config-file";
import type { Service, StartOptions } from "../relayer/follower";
import { startAttester } from "../relayer/start-attester";
import { startRelayer } from "../relayer/start-relayer";
import { Store } from "../relayer/store/store";
import { VERSION } from "../relayer/watch/health";

/** Runs until SIGTERM or Ctrl-C, even one that comes during start-up. A second signal ends the process at once. */
async function serve(start: (options: StartOptions) => Promise<Service>): Promise<void> {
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

async function reindex({ config, attester }: { config: string; attester?: boolean }): Promise<void> {
  const store = await Store.open(loadDatabaseLocation(config, attester ? "attester" : "relayer"));
  try {
    if (!(await store.leaderLock.hold())) throw new Error("A replica is running: stop them all first");
    await store.forgetIndex();
    console.log(
      "The index and any halts are cleared, and the intents are kept. The next start reads the chains again.",
    );
  } finally {
    await store.close();
  }
}

function report(error: unknown): void {
  console.error(`goliath-bridge: ${messageOf(error).replace(/\p{Cc}+/gu, " ")}`);
}

const program = new Command("goliath-bridge").description("The bridge's relayer and attester").version(VERSION);
const command = (name: string, description: string): Command =>
  program.command(name).description(description).requiredOption("--config <file>", "the JSON config file");

command("relay", "deliver transfers and serve the REST API").action(({ config }: { config: string }) =>
  serve(async (start) => startRelayer(await loadRelayerOptions(config), start)),
);
command("attest", "sign the transfers that this machine's own nodes confirm").action(({ config }: { config: string }) =>
  serve(async (start) => startAttester(await loadAttesterOptions(config), start)),
);
command("reindex", "with the service stopped, clear its index and its halts, keeping the intents")
  .option("--attester", "the config file is an attester's")
  .action(reindex);

// Node would print each of the error's fields, which libraries fill with requests and URLs.
process.on("uncaughtException", (error: unknown) => {
  report(error);
  console.error(error instanceof Error ? (error.stack?.match(/^ {4}at .*/gm)?.join("\n") ?? "") : "");
  process.exit(1);
});

program.parseAsync().catch((error: unknown) => {
  report(error);
  process.exitCode = 1;
});
