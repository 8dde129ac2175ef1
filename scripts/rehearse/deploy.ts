import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

import { Wallet, ZeroAddress } from "ethers";

import { descriptionSchema } from "../../src/chain/description";
import { type BridgedChain, chainEntries } from "../../src/deployment/bridged-chains";
import { ROLE_KEYS } from "../../src/deployment/development-keys";
import type { SafeBatch } from "../../src/deployment/safe-batch";
import { readJsonFile } from "../../src/files/read-json";
import { connectBridge } from "../../src/sdk/bridge-contract";
import type { Deployment } from "../../src/sdk/deployment";
import { addressOf, ROOT, type Stage } from "./stage";

/** The order in which the runs ask for each other. A record for Base makes it part of every later run. */
const TURNS: Record<"pair" | "withBase", BridgedChain[]> = {
  pair: ["ethereum", "goliath", "ethereum", "goliath"],
  withBase: ["base", "ethereum", "goliath", "ethereum", "goliath", "base", "ethereum", "goliath", "base"],
};

/** Runs the real command, and returns its last line. */
async function deploy({ variables }: Stage, network: BridgedChain): Promise<string> {
  console.log(`\n$ npx hardhat deploy --network ${network}`);
  const args = [require.resolve("hardhat/internal/cli/cli"), "deploy", "--network", network];
  const run = promisify(execFile)(process.execPath, args, { cwd: ROOT, env: { ...process.env, ...variables } });
  run.child.stdout?.pipe(process.stdout);
  return (await run).stdout.trim().split("\n").at(-1) ?? "";
}

/** Plays the multisig, and checks that each contract that it accepted has no other master. */
async function sendSafeFiles({ records, providers }: Stage, side: BridgedChain): Promise<void> {
  const owner = new Wallet(ROLE_KEYS.owner, providers[side]);
  const files = readdirSync(records).filter((name) => name.startsWith(side) && name.endsWith(".safe.json"));
  assert.notEqual(files.length, 0, `There is no Safe file for ${side}`);
  for (const file of files) {
    console.log(`\nThe owner sends ${file}.`);
    const { transactions } = JSON.parse(readFileSync(join(records, file), "utf8")) as SafeBatch;
    for (const { to, data } of transactions) {
      await (await owner.sendTransaction({ to, data })).wait();
      const contract = connectBridge(to, owner);
      assert.deepEqual([await contract.owner(), await contract.pendingOwner()], [addressOf("owner"), ZeroAddress]);
    }
  }
}

/** Follows the deployment page: the turns, the owner's calls, and a run on each chain that must send nothing. */
export async function rehearseDeployment(stage: Stage): Promise<Deployment> {
  const { providers, deployer, records, variables } = stage;
  const turns = providers.base ? TURNS.withBase : TURNS.pair;
  for (const [index, side] of turns.entries()) {
    const [line, next] = [await deploy(stage, side), turns[index + 1]];
    if (next === undefined) assert.match(line, /^Next: the owner/);
    else assert.equal(line, `Next: npx hardhat deploy --network ${next}`);
  }
  for (const [side] of chainEntries(providers)) await sendSafeFiles(stage, side);

  for (const [side, provider] of chainEntries(providers)) {
    const sent = await provider.getTransactionCount(deployer);
    assert.match(await deploy(stage, side), /^Done/);
    assert.equal(await provider.getTransactionCount(deployer), sent, `A second run on ${side} sent something`);
  }
  assert.ok(!existsSync(variables.DEPLOY_RECORDS_DIR ?? ""), "A local run wrote where a live network's records go");
  return readJsonFile(join(records, "mainnet.json"), descriptionSchema);
}
