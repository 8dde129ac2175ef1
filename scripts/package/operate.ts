// An operator's first day, with nothing but the installed `goliath-bridge` command.
import { deepStrictEqual, ok, rejects } from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { computeAddress } from "ethers";

import { ROLE_KEYS } from "../../src/deployment/development-keys";
import { SIDES } from "../../src/deployment/parameters";
import { explorerHtml } from "../../src/relayer/api/explorer-html";
import type { EmptyProject } from "./empty-project";
import { withService } from "./service";

const NODE_READY = /is at (http:\S+)\. /;
const RELAYER_READY = /"url":"([^"]+)".* listening"/;

/** Runs a command with `--json`, and returns what it printed. */
async function command<Result>(project: EmptyProject, line: string): Promise<Result> {
  const program = join(project.directory, "node_modules", ".bin", "goliath-bridge");
  return JSON.parse(await project.run(program, ...line.split(" "), "--json")) as Result;
}

/** What a person does in an editor: the roles go to the keys that `goliath-bridge node` lists. */
function fillIn({ directory }: EmptyProject, urls: string[]): void {
  const [owner, guardian, treasury, attester] = (["owner", "guardian", "treasury", "attester"] as const).map((role) =>
    computeAddress(ROLE_KEYS[role]),
  );
  for (const side of SIDES) {
    const path = join(directory, "deploy", "parameters", `${side}.json`);
    const file = JSON.parse(readFileSync(path, "utf8")) as object;
    writeFileSync(path, JSON.stringify({ ...file, owner, guardian, treasury, attesters: [attester], threshold: 1 }));
  }
  const variables = {
    ETHEREUM_RPC_URL: urls[0],
    GOLIATH_RPC_URL: urls[1],
    DEPLOYER_PRIVATE_KEY: ROLE_KEYS.owner,
    SUBMITTER_PRIVATE_KEY: ROLE_KEYS.submitter,
    ATTESTER_PRIVATE_KEY: ROLE_KEYS.attester,
  };
  writeFileSync(
    join(directory, ".env"),
    Object.entries(variables)
      .map((entry) => `${entry.join("=")}\n`)
      .join(""),
  );
  // A local node mines only for a transaction, so a transfer never has more than one confirmation.
  const config = { chains: { ethereum: { confirmations: 1 } }, pollIntervalMs: 100, api: { port: 0 } };
  writeFileSync(
    join(directory, "relayer.json"),
    JSON.stringify({ deployment: "deployments.local/mainnet.json", ...config }),
  );
}

/** The package has no sources and no bundler, so the page that it serves is the one that was built into it. */
async function checkExplorer(url: string): Promise<void> {
  ok((await (await fetch(`${url}/explorer`)).text()) === explorerHtml(), "The explorer is not the one in the sources");
}

async function operate(project: EmptyProject, urls: string[]): Promise<string> {
  const onMainnet = <Result = { status: string }>(line: string): Promise<Result> =>
    command<Result>(project, `${line} --deployment mainnet`);
  await onMainnet("deploy --init");
  fillIn(project, urls);
  deepStrictEqual((await onMainnet("deploy")).status, "done");

  const { operation } = await withService(
    project,
    "goliath-bridge relay --config relayer.json",
    RELAYER_READY,
    async (url) => {
      await checkExplorer(url);
      return onMainnet<{ operation: Record<string, string> }>(
        `send --amount 250 --token USDC --timeout 2m --api ${url}/api/v1`,
      );
    },
  );
  deepStrictEqual([operation.status, operation.outputAmount], ["COMPLETED", "250000000"]);

  deepStrictEqual((await onMainnet("pause --account guardian")).status, "sent");
  await rejects(onMainnet("quote --amount 250 --token USDC"), /is paused/);
  const { tokens } = await onMainnet<{ tokens: Record<string, string>[] }>("audit");
  const { held, locked, outstanding } = tokens.find(({ symbol }) => symbol === "USDC") ?? {};
  deepStrictEqual([held, locked, outstanding], Array(3).fill("250000000"));
  return `${operation.outputAmountFormatted} USDC arrived, and the audit found it backed`;
}

/** Deploys to two local nodes, runs the relayer, sends a transfer, pauses and audits. */
export function operateBridge(project: EmptyProject): Promise<string> {
  ok(!readdirSync(project.directory).some((name) => name.startsWith("hardhat.config")), "It is a Hardhat project");
  return withService(project, "goliath-bridge node --network ethereum --port 0", NODE_READY, (ethereum) =>
    withService(project, "goliath-bridge node --port 0", NODE_READY, (goliath) =>
      operate(project, [ethereum, goliath]),
    ),
  );
}
