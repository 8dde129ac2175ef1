import {
  TASK_NODE,
  TASK_NODE_CREATE_SERVER,
  TASK_NODE_GET_PROVIDER,
  TASK_NODE_SERVER_READY,
} from "hardhat/builtin-tasks/task-names";
import { subtask, task } from "hardhat/config";
import { HardhatPluginError } from "hardhat/plugins";
import type { EthereumProvider, HardhatNetworkConfig } from "hardhat/types";

import { formatTinyxcn } from "../amounts/xcn";
import { RpcServer, type ServerOptions } from "../simulator/server";
import { ensureRelay } from "./network";

/** Hardhat lists each genesis balance, which is in tinyxcn, as whole "ETH". */
function withXcnBalance(line: string, { accounts }: HardhatNetworkConfig): string {
  return line.replace(/^(Account #(\d+): \w+) \(\d+ ETH\)/, (entry, account: string, index: string) => {
    const balanceTinyxcn = Array.isArray(accounts) ? accounts[Number(index)]?.balance : accounts.accountsBalance;
    return balanceTinyxcn === undefined ? entry : `${account} (${formatTinyxcn(balanceTinyxcn)} XCN)`;
  });
}

// These go through the tasks that they override, so that a plugin such as hardhat-deploy may load before or after.

// In a container Hardhat would listen on every interface, with unlocked accounts and Goliath's real chain id.
task(TASK_NODE).setAction((args: { hostname?: string }, { config }, runSuper) =>
  runSuper(config.networks.hardhat.goliath.enabled ? { ...args, hostname: args.hostname ?? "127.0.0.1" } : args),
);

subtask(TASK_NODE_GET_PROVIDER, async (args: { forkUrl?: string }, { config, userConfig }, runSuper) => {
  const network = config.networks.hardhat;
  if (network.goliath.enabled && args.forkUrl !== undefined) {
    throw new HardhatPluginError(
      "goliath-bridge",
      "The simulated Goliath cannot fork. Drop --fork, or set networks.hardhat.goliath.enabled to false.",
    );
  }
  // When the default network is another one, Hardhat builds this provider without asking plugins.
  const given = (await runSuper(args)) as EthereumProvider;
  const provider = await ensureRelay(given, network);
  if (provider !== given) {
    await provider.send("hardhat_setLoggingEnabled", [userConfig.networks?.hardhat?.loggingEnabled ?? true]);
  }
  return provider;
});

subtask(TASK_NODE_CREATE_SERVER, async (args: ServerOptions, { config }, runSuper) =>
  config.networks.hardhat.goliath.enabled ? new RpcServer(args) : ((await runSuper(args)) as unknown),
);

subtask(TASK_NODE_SERVER_READY, async (args: unknown, { config }, runSuper): Promise<unknown> => {
  const network = config.networks.hardhat;
  if (!network.goliath.enabled) return runSuper(args);
  const { log } = console;
  log(`Simulating Goliath as chain ${network.chainId}: XCN has 8 decimals inside the EVM, and 18 over RPC.`);
  console.log = (...parts: unknown[]) =>
    log(...parts.map((part) => (typeof part === "string" ? withXcnBalance(part, network) : part)));
  try {
    return await runSuper(args);
  } finally {
    console.log = log;
  }
});
