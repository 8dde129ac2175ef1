/** Deploys deploy/parameters/ to local nodes with the real commands, then carries each asset there and back. */
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";

import { deployDirectories } from "../../deploy/hardhat/workspace";
import { type BridgedChain, chainEntries } from "../../src/deployment/bridged-chains";
import { ROLE_KEYS } from "../../src/deployment/development-keys";
import { makeRealistic, startNodes } from "../../src/devnet/nodes";
import { CliProcess } from "../harness/cli-process";
import { rehearseDeployment } from "./deploy";
import { setStage, type Stage } from "./stage";
import { RoundTrips } from "./transfers";

/** Starts `goliath-bridge relay` from the description that the scripts wrote. */
function startRelayCommand({ directory, records, providers }: Stage, isQuick: boolean): CliProcess {
  const path = join(directory, "relayer.json");
  const config = {
    deployment: join(records, "mainnet.json"),
    chains: { goliath: { holdSeconds: 0 }, ...(providers.base && { base: { holdSeconds: 0, confirmations: 1 } }) },
    ...(isQuick && { pollIntervalMs: 100 }),
    api: { port: 0, rateLimit: false },
  };
  writeFileSync(path, JSON.stringify(config));
  console.log("\n$ goliath-bridge relay --config relayer.json");
  const keys = { SUBMITTER_PRIVATE_KEY: ROLE_KEYS.submitter, ATTESTER_PRIVATE_KEY: ROLE_KEYS.attester };
  return new CliProcess(["relay", "--config", path], keys);
}

async function rehearse(stage: Stage, isQuick: boolean): Promise<void> {
  const deployment = await rehearseDeployment(stage);
  const relayer = startRelayCommand(stage, isQuick);
  try {
    const mined = chainEntries(stage.providers).flatMap(([side, provider]) =>
      isQuick || side !== "goliath" ? [provider] : [],
    );
    const trips = new RoundTrips(stage, deployment, await relayer.url, mined);
    const { ethereum, base } = stage.parameters;
    for (const { symbol } of ethereum.tokens) await trips.take(symbol, ["goliath"]);
    for (const { symbol } of base?.tokens ?? []) {
      const isForwarded = base?.furtherRoutes?.goliath?.some((route) => route.symbol === symbol);
      const stops: BridgedChain[] = isForwarded ? ["base", "goliath", "base"] : ["base"];
      await trips.take(symbol, stops);
    }
  } catch (error) {
    await relayer.kill("SIGKILL");
    console.error(`The relayer's last lines:\n${relayer.output.slice(-20).join("\n")}`);
    throw error;
  }
  assert.equal(await relayer.kill("SIGTERM"), 0, "The relayer did not stop cleanly");
}

async function main(): Promise<void> {
  // Goliath has its real delays and rate limits, unless --quick leaves them out.
  const options = { quick: { type: "boolean", default: false }, with: { type: "string" } } as const;
  const { quick, with: spoke } = parseArgs({ options }).values;
  assert.ok(spoke === undefined || spoke === "base", "--with takes only base");
  const nodes = await startNodes({}, spoke ? [spoke] : []);
  const directory = mkdtempSync(join(tmpdir(), "rehearsal-"));
  try {
    const stage = await setStage(nodes, directory, deployDirectories.parameters);
    if (!quick) await makeRealistic(nodes.goliath.chain);
    await rehearse(stage, quick);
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
