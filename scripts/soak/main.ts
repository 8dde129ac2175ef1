// The soak runs the real `relay` and `guard` against three local chains. Its Ethereum is Anvil, with a mempool and 12
// confirmations. Four senders move ETH, USDC and XCN in all six directions and in every form. One recipient refuses ETH
// until the end, and another forwards its XCN to a system address. Meanwhile:
// - The relayer gets SIGKILL while it starts, at a random moment, or around a broadcast. Half way, its database is deleted.
// - 2% of RPC calls fail, 0.3% time out, and 5% of answers with logs lose one. The guard's nodes are also stuck for a
//   third of the time.
// - Transactions are dropped, or overtaken by a base fee of up to 900 gwei, and Ethereum has shallow reorgs.
// Then a deep reorg renumbers one paid deposit, removes another, and undoes a payout and a forward, and the real commands
// recover from it. The seed fixes the transfers, and timing decides what each fault hits. A run passes if:
// - every balance, supply and ledger equals the script's own model, and each transfer has one payout;
// - no overdue transfer that it asked about lacked a reason, in its `error` or in health;
// - XCN for the forwarding recipient showed the halt as its reason, and went back to its sender after a week;
// - the guard paused every bridge for the deep reorg, and raised no other alarm.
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
