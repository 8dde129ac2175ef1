/** Prints each operation's gas beside its target, its floor and other bridges', and rewrites the snapshot. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { artifacts, config } from "hardhat";

import { type GasTable, measureBridges, measureFloor, type Operation } from "./measure";
import { PEERS, TARGETS } from "./stated";

async function main(): Promise<void> {
  const measured = await measureBridges(artifacts);
  const columns: Record<string, GasTable> = {
    Measured: measured,
    Target: TARGETS,
    Floor: await measureFloor(artifacts),
    ...PEERS,
  };
  const operations = Object.keys(measured) as Operation[];
  const row = (operation: Operation): Record<string, number> =>
    Object.fromEntries(
      Object.entries(columns).flatMap(([name, { [operation]: gas }]) => (gas === undefined ? [] : [[name, gas]])),
    );
  console.table(Object.fromEntries(operations.map((operation) => [operation, row(operation)])), Object.keys(columns));
  console.log(
    "The first and the floor are measured in this run. The other bridges' figures are stated: see docs/gas.md.",
  );
  for (const operation of operations) {
    const excess = measured[operation] - (TARGETS[operation] ?? Infinity);
    if (excess > 0) console.log(`${operation} misses its target by ${excess}.`);
  }
  writeFileSync(join(config.paths.tests, "bridge", "gas-snapshot.json"), `${JSON.stringify(measured, null, 2)}\n`);
}

main().catch((error: unknown) => {
  console.error((error as { shortMessage?: string }).shortMessage ?? error);
  process.exitCode = 1;
});
