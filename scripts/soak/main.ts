import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { Command, InvalidArgumentError } from "commander";

import { Soak, type SoakOptions } from "./soak";
import { World } from "./world";

/** More would use up the senders' ETH. */
const MAX_COUNT = 50_000;

function parseCount(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_COUNT) return Number(text);
  throw new InvalidArgumentError(`Expected a whole number from 1 to ${MAX_COUNT}.`);
}

async function main(options: SoakOptions): Promise<void> {
  console.log(`Soaking with ${options.transfers} transfers, ${options.kills} kills and the seed ${options.seed}`);
  const startedAtMs = Date.now();
  const world = await World.start();
  const directory = mkdtempSync(join(tmpdir(), "soak-"));
  const soak = new Soak(world, directory, options);
  try {
    const { figures, failures } = await soak.run();
    console.table({ ...figures, seconds: Math.round((Date.now() - startedAtMs) / 1000) });
    if (failures.length > 0) throw new Error(failures.join("\n"));
    console.log(
      "Everyone has what they are owed, nothing waited without a reason, and the guard paused only for the deep reorg.",
    );
    rmSync(directory, { recursive: true });
  } catch (error) {
    console.error([...soak.lastWords, `The database is kept in ${directory}`].join("\n"));
    throw error;
  } finally {
    await world.chains.close();
  }
}

new Command("soak")
  .description(
    "Run the relayer through kills, faulty nodes, fee spikes, reorgs and a lost database, then check every balance",
  )
  .option("--transfers <count>", "transfers to send", parseCount, 1_000)
  .option("--kills <count>", "times to kill the relayer", parseCount, 50)
  .option("--seed <text>", "seed of the traffic and the faults", "1")
  .option("--realistic", "give Goliath its real delays and rate limits", false)
  .action(main)
  .parseAsync()
  .catch((error: unknown) => {
    console.error(error);
    process.exitCode = 1;
  });
