import { ok } from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";

import { devDependencies } from "../../package.json";
import { createEmptyProject, type EmptyProject } from "../package/empty-project";
import { ROOT } from "../package/run";

/** The first of Hardhat's public accounts, which every local node funds. */
export const KEY = "0xac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80";

export const NODE_IS_READY = /(http:\/\/127\.0\.0\.1:\d+)\D/;

/** An empty project with the packed package, `common` and the named folders of fixtures/toolchains, and the compiler. */
export async function createProject(directory: string, tarball: string, ...fixtures: string[]): Promise<EmptyProject> {
  const project = await createEmptyProject(directory, tarball);
  for (const name of ["common", ...fixtures])
    cpSync(join(ROOT, "fixtures", "toolchains", name), directory, { recursive: true });
  await project.install("--save-exact", `solc@${devDependencies.solc}`);
  return project;
}

/** Runs a line of shell that must succeed, and checks that each pattern is in what it printed. */
export async function expectOutput(project: EmptyProject, line: string, ...patterns: RegExp[]): Promise<string> {
  const output = await project.run("bash", "-c", `{ ${line}; } 2>&1`);
  for (const pattern of patterns) ok(pattern.test(output), `${line} did not print ${pattern}:\n${output}`);
  return output;
}

/** Has Ignition deploy a jar and tip it one XCN, signing with a private key, and checks the jar's balance on the node. */
export async function deployWithIgnition(project: EmptyProject, url: string, module: string): Promise<void> {
  const settings = `NODE_URL=${url} KEY=${KEY} HARDHAT_IGNITION_CONFIRM_DEPLOYMENT=no`;
  const output = await expectOutput(
    project,
    `${settings} hardhat ignition deploy ${module} --network signed`,
    /successfully deployed/,
  );
  const body = {
    jsonrpc: "2.0",
    id: 1,
    method: "eth_getBalance",
    params: [/Jar#Jar - (0x\w+)/.exec(output)?.[1], "latest"],
  };
  const response = await fetch(url, { method: "POST", body: JSON.stringify(body) });
  const { result } = (await response.json()) as { result: string };
  ok(BigInt(result) === 10n ** 18n, `The jar has ${result}`);
}
