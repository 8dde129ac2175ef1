#!/usr/bin/env node
import { Command } from "commander";

import { loadAttesterOptions, loadDatabaseLocation, loadRelayerOptions } from "./config-file";
import { messageOf } from "./context";
import type { Service } from "./follower";
import { startAttester } from "./start-attester";
import { startRelayer } from "./start-relayer";
import { Store } from "./store/store";
import { VERSION } from "./watch/health";

/** Runs until SIGTERM or Ctrl-C, even one that comes during start-up. A second signal ends the process at once. */
async function serve(start: () => Promise<Service>): Promise<void> {
  const signalled = new Promise((resolve) => process.once("SIGTERM", resolve).once("SIGINT", resolve));
  const service = await start();
  await signalled;
  await service.stop();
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

const program = new Command("goliath-bridge").description("The bridge's relayer and attester").version(VERSION);
const command = (name: string, description: string): Command =>
  program.command(name).description(description).requiredOption("--config <file>", "the JSON config file");

command("relay", "deliver transfers and serve the REST API").action(({ config }: { config: string }) =>
  serve(async () => startRelayer(await loadRelayerOptions(config))),
);
command("attest", "sign the transfers that this machine's own nodes confirm").action(({ config }: { config: string }) =>
  serve(async () => startAttester(await loadAttesterOptions(config))),
);
command("reindex", "with the service stopped, clear its index and its halts, keeping the intents")
  .option("--attester", "the config file is an attester's")
  .action(reindex);

program.parseAsync().catch((error: unknown) => {
  console.error(`goliath-bridge: ${messageOf(error).replace(/\p{Cc}+/gu, " ")}`);
  process.exitCode = 1;
});
