// What the plugin uses of Hardhat 3. This workspace has Hardhat 2's types, and `npm run toolchains:check` runs the real one.
import type { EventEmitter } from "node:events";

import type { EvmProvider } from "../../simulator/engine";
import type { Accounts } from "../../simulator/hardhat3";
import type { GoliathConfig } from "../goliath-config";
import type { XcnLintConfig } from "../lint-settings";
import type { XcnHelpers } from "./helpers";

export interface UserConfig {
  networks?: Record<string, { type?: string; goliath?: unknown } | undefined>;
  xcnLint?: unknown;
}

export interface NetworkConfig {
  chainId: number;
  accounts: Accounts;
  gas: bigint | "auto";
  from?: string;
  blockGasLimit?: bigint | false;
  forking?: { enabled: boolean };
  initialBaseFeePerGas?: bigint;
  minGasPrice: bigint;
  goliath?: GoliathConfig;
  goliathConflict?: string;
}

export interface Config {
  networks: Record<string, NetworkConfig>;
  paths: { root: string; artifacts: string; cache: string; sources: { solidity: string[] } };
  xcnLint: XcnLintConfig;
}

export interface Connection {
  networkConfig: NetworkConfig;
  provider: EvmProvider & EventEmitter;
  xcn: XcnHelpers;
}

/** What hooks and tasks are given. */
export interface Context {
  config: Config;
  globalOptions: { network?: string; coverage?: boolean };
  network: { create(parameters: { network: string; override: object }): Promise<Connection> };
}

export interface JsonRpcRequest {
  id: number | string;
  method: string;
  params?: unknown;
}

export interface TaskBuilder {
  addFlag(flag: { name: string; description: string }): TaskBuilder;
  addOption(option: { name: string; description: string; type: string; defaultValue: undefined }): TaskBuilder;
  addVariadicArgument(argument: { name: string; description: string; defaultValue: string[] }): TaskBuilder;
  setAction(load: () => Promise<{ default: unknown }>): TaskBuilder;
  build(): object;
}

/** The module `hardhat/config`. */
export interface ConfigModule {
  task(id: string, description: string): TaskBuilder;
  overrideTask(id: string): TaskBuilder;
}
