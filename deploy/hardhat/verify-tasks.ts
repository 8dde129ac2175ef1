// hardhat-deploy's two tasks end well whatever the explorer says, and one sends ETHERSCAN_API_KEY to any explorer.
import "hardhat-deploy";

import { format } from "node:util";

import { task } from "hardhat/config";
import type { HardhatRuntimeEnvironment } from "hardhat/types";

import { OneLineError } from "../../src/plugin/one-line-error";
import { rewordFlags } from "../../src/plugin/task-flags";

interface VerifyArguments {
  contractName?: string;
  apiKey?: string;
  apiUrl?: string;
}

/** The task wants a key, and Blockscout takes any. */
const NO_KEY = "none";

/** Those tasks report a success only by printing it, so a contract counts as verified only if they do. */
async function verifyAll(
  { contractName }: VerifyArguments,
  { deployments, network }: HardhatRuntimeEnvironment,
  verify: () => Promise<unknown>,
): Promise<void> {
  const recorded = Object.keys(await deployments.all());
  const names = recorded.filter((name) => contractName === undefined || name === contractName);
  if (names.length === 0) throw new OneLineError(`${network.name} has no ${contractName ?? "contract"} to verify`);

  const { log } = console;
  let printed = "";
  console.log = (...parts: unknown[]) => {
    printed += `${format(...parts)}\n`;
    log(...parts);
  };
  try {
    await verify();
  } catch (error) {
    // The whole error has the request, and so the key.
    throw new OneLineError(`The verification failed: ${(error as Error).message}`);
  } finally {
    console.log = log;
  }
  const failed = names.filter(
    (name) => !printed.includes(`already verified: ${name} (`) && !printed.includes(`contract ${name} is now verified`),
  );
  if (failed.length > 0) throw new OneLineError(`Not verified on ${network.name}: ${failed.join(", ")}`);
}

function keyFor({ apiKey, apiUrl }: VerifyArguments, { network }: HardhatRuntimeEnvironment): string | undefined {
  const configured = network.verify?.etherscan;
  const url = apiUrl ?? configured?.apiUrl;
  const isEtherscan = url === undefined || (URL.canParse(url) && /(^|\.)etherscan\.io$/.test(new URL(url).hostname));
  // Left undefined, it is ETHERSCAN_API_KEY.
  return apiKey ?? (isEtherscan ? undefined : NO_KEY);
}

const etherscan = task(
  "etherscan-verify",
  "Submits the deployed contracts' sources to the network's explorer; exits with code 1 unless all are verified",
  (args: VerifyArguments, hre, runSuper) =>
    verifyAll(args, hre, () => runSuper({ ...args, apiKey: keyFor(args, hre) })),
);
rewordFlags(etherscan, {
  apiKey: "The explorer's key (default: ETHERSCAN_API_KEY for Etherscan, and none for others)",
});

task(
  "sourcify",
  "Cannot confirm these contracts, which have no metadata hash: use etherscan-verify",
  (args: VerifyArguments, hre, runSuper) => verifyAll(args, hre, () => runSuper(args)),
);

task("verify").setDescription("Needs an etherscan section in the config, which has none: use etherscan-verify");
