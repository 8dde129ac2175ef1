// The relayer's speed, as ratios within one run. docs/relayer-speed.md has the method. Arguments choose among the parts.
import { cpus, loadavg } from "node:os";

import { drainOneByOne, drainWithRelayer } from "./backlog";
import { type Waits, waitsUnderBadIntents } from "./bad-intents";
import { median } from "./bed";
import { waitsUnderDust } from "./dust-flood";
import { loneTransferDelays } from "./lone-transfer";
import { queryTimes } from "./queries";

/** An eighth of Goliath's, to keep the baseline to four minutes. A longer one favours batching more. */
const BLOCK_MS = 250;
const POLL_INTERVAL_MS = 2_000;

function report(measure: string, figure: number, bound: "at least" | "at most", target: number, detail: string): void {
  const isMet = bound === "at least" ? figure >= target : figure <= target;
  console.log(
    `${measure.padEnd(52)}${figure.toFixed(2).padStart(8)}  ${isMet ? "meets " : "MISSES"} ${bound} ${target}  (${detail})`,
  );
}

async function reportQueries(database: string, count: number, serverUrl?: string): Promise<void> {
  const { medians, peakMegabytes } = await queryTimes([1_000, count], serverUrl);
  console.log(
    `On ${database}, at ${count.toLocaleString("en")} operations against 1,000, under a load of ${loadavg()[0]}:`,
  );
  for (const [query, [few = NaN, many = NaN]] of Object.entries(medians)) {
    report(`  Time of ${query}`, many / few, "at most", 2, `${many.toFixed(2)} ms against ${few.toFixed(2)} ms`);
  }
  report("  Peak memory, in MB", peakMegabytes, "at most", 300, "resident");
}

const PARTS: Record<string, () => Promise<void>> = {
  async backlog() {
    const [small, large] = [await drainWithRelayer(1_000, BLOCK_MS), await drainWithRelayer(10_000, BLOCK_MS)];
    const [smallRun, largeRun] = [small, large].map(
      (run) => `${run.seconds.toFixed(1)} s in ${run.transactions} transactions`,
    );
    const megabytes = `${large.peakMegabytes.toFixed(0)} MB against ${small.peakMegabytes.toFixed(0)} MB`;
    report(
      "Time for 10,000 deposits, against 1,000",
      large.seconds / small.seconds,
      "at most",
      11,
      `${largeRun} against ${smallRun}`,
    );
    report(
      "Peak memory for 10,000, against 1,000",
      large.peakMegabytes / small.peakMegabytes,
      "at most",
      1.5,
      megabytes,
    );
    report("Peak memory for 10,000, in MB", large.peakMegabytes, "at most", 300, "resident");
  },

  async speed() {
    for (const evmRules of [false, true]) {
      const { seconds, transactions } = await drainWithRelayer(1_000, BLOCK_MS, evmRules);
      const baseline = await drainOneByOne(1_000, BLOCK_MS, evmRules);
      const detail = `${baseline.toFixed(1)} s against ${seconds.toFixed(1)} s in ${transactions} transactions`;
      report(
        `Speed against one each, with EVM rules ${evmRules ? "on" : "off"}`,
        baseline / seconds,
        "at least",
        20,
        detail,
      );
    }
  },

  async lone() {
    const delays = await loneTransferDelays(20, POLL_INTERVAL_MS);
    const detail = `the worst of ${delays.length}; median ${median(delays).toFixed(2)}`;
    report("Last confirmation to submission, in polls", Math.max(...delays), "at most", 1, detail);
  },

  async dust() {
    const { calmSeconds, floodedSeconds } = await waitsUnderDust();
    const detail = `${floodedSeconds.toFixed(2)} s against ${calmSeconds.toFixed(2)} s`;
    report("Mean wait for a deposit under a flood of dust", floodedSeconds / calmSeconds, "at most", 1.5, detail);
  },

  async intents() {
    const { calm, flooded, peakMegabytes } = await waitsUnderBadIntents();
    const words = ({ meanMs, worstMs }: Waits): string => `${meanMs.toFixed(1)} ms, worst ${worstMs.toFixed(0)}`;
    const detail = `${words(flooded)}, against ${words(calm)}`;
    report("Mean wait for a status under bad intents", flooded.meanMs / calm.meanMs, "at most", 1.5, detail);
    report("Peak memory under bad intents, in MB", peakMegabytes, "at most", 300, `under a load of ${loadavg()[0]}`);
  },

  queries: () => reportQueries("SQLite", 1_000_000),

  async postgres() {
    const serverUrl = process.env.TEST_POSTGRES_URL;
    if (serverUrl) await reportQueries("PostgreSQL", 5_000_000, serverUrl);
    else console.log("PostgreSQL is skipped: run this under .ci/with-postgres");
  },
};

async function main(names: string[]): Promise<void> {
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown !== undefined)
    throw new Error(`No part is called ${unknown}: choose from ${Object.keys(PARTS).join(", ")}`);
  console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}`);
  for (const [name, run] of Object.entries(PARTS)) if (names.length === 0 || names.includes(name)) await run();
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
