// `goliath-bridge/hardhat3`. Hardhat 3 loads ES modules, and asks a plugin to load its parts only when they are used.
import "./only-hardhat3.js";

import * as hardhatConfig from "hardhat/config";
import type { HardhatPlugin } from "hardhat/types/plugins";

import { LINT_FLAGS, LINT_SUMMARY } from "../../cli/commands/lint-flags.js";
import type { GoliathUserConfig } from "../goliath-config.js";
import type { XcnLintUserConfig } from "../lint-settings.js";
import type { ConfigModule, TaskBuilder } from "./api.js";
import type { XcnHelpers } from "./helpers.js";

declare module "hardhat/types/config" {
  interface HardhatUserConfig {
    xcnLint?: XcnLintUserConfig;
  }
  interface EdrNetworkUserConfig {
    goliath?: GoliathUserConfig;
  }
}

declare module "hardhat/types/network" {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- an augmentation must repeat the type's parameter
  interface NetworkConnection<ChainTypeT> {
    xcn: XcnHelpers;
  }
}

const builders = hardhatConfig as unknown as ConfigModule;

function withLintFlags(builder: TaskBuilder): TaskBuilder {
  return Object.entries(LINT_FLAGS).reduce((task, [name, { kind, help: description }]) => {
    if (kind === "switch") return task.addFlag({ name, description });
    if (kind === "positionals") return task.addVariadicArgument({ name, description, defaultValue: [] });
    return task.addOption({ name, description, type: "STRING_WITHOUT_DEFAULT", defaultValue: undefined });
  }, builder);
}

const goliath: HardhatPlugin = {
  id: "goliath-bridge",
  npmPackage: "goliath-bridge",
  hookHandlers: {
    config: async () => {
      const { extendUserConfig, resolveUserConfig } = await import("./config.js");
      return { default: () => Promise.resolve({ extendUserConfig, resolveUserConfig }) };
    },
    network: async () => {
      const { newConnection, onRequest } = await import("./network.js");
      return { default: () => Promise.resolve({ newConnection, onRequest }) };
    },
  },
  tasks: [
    withLintFlags(builders.task("xcn:lint", LINT_SUMMARY))
      .setAction(async () => ({ default: (await import("./lint-task.js")).runLint }))
      .build(),
    builders
      .overrideTask("node")
      .setAction(async () => ({ default: (await import("./node-task.js")).serveNode }))
      .build(),
  ],
};

export default goliath;
export type { RateLimits, RealisticOption } from "../../simulator/realism.js";
export type { AnyAccount, AnyProvider, ChainOptions } from "../chain-access.js";
export { creditXcn } from "../credit.js";
export { type BalanceChangeOptions, xcnMatchers } from "../matchers.js";
export type { XcnAmount } from "../xcn-amount.js";
export type { GoliathUserConfig, XcnHelpers, XcnLintUserConfig };
