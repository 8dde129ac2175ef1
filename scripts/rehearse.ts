/** Deploys deploy/parameters/ to two local nodes with the real commands, then carries each asset there and back. */
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { deployDirectories } from "../deploy/hardhat/settings";
import { startNodes } from "../src/devnet/nodes";
import { rehearseDeployment } from "./rehearse-deploy";
import { startRelayCommand } from "./rehearse-relayer";
import { setStage, type Stage } from "./rehearse-stage";
import { RoundTrips } from "./rehearse-transfers";

async function rehearse(stage: Stage): Promise<void> {
  const deployment = await rehearseDeployment(stage);
  const relayer = await startRelayCommand(stage);
  try {
    const trips = new RoundTrips(stage, deployment, relayer.url);
    for (const { symbol } of stage.parameters.ethereum.tokens) await trips.take(symbol);
  } catch (error) {
    await relayer.stop();
    console.error(`The relayer's last lines:\n${relayer.lines.slice(-20).join("\n")}`);
    throw error;
  }
  assert.equal(await relayer.stop(), 0, "The relayer did not stop cleanly");
}

async function main(): Promise<void> {
  const nodes = await startNodes();
  const directory = mkdtempSync(join(tmpdir(), "rehearsal-"));
  try {
    await rehearse(await setStage(nodes, directory, deployDirectories.parameters));
    console.log("\nThe rehearsal passed.");
  } finally {
    await nodes.close();
    rmSync(directory, { recursive: true });
  }
}

main().catch((error: unknown) => {
  console.error(`\nThe rehearsal failed: ${(error as Error).message}`);
  process.exitCode = 1;
});
