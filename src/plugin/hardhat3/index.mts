// `goliath-bridge/hardhat3`. Hardhat 3 loads ES modules, and asks a plugin to load its parts only when they are used.
import "./only-hardhat3.js";
import "./type-extensions.js";

import type { HardhatPlugin } from "hardhat/types/plugins";

import { TASKS } from "./tasks.js";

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
  tasks: TASKS,
};

export default goliath;
export type { RateLimits, RealisticOption } from "../../simulator/realism.js";
export type { AnyAccount, AnyProvider, ChainOptions } from "../chain-access.js";
export { creditXcn } from "../credit.js";
export { type BalanceChangeOptions, xcnMatchers } from "../matchers.js";
export type { XcnAmount } from "../xcn-amount.js";
export type { GoliathUserConfig } from "../goliath-config.js";
export type { XcnLintUserConfig } from "../lint-settings.js";
export type { XcnHelpers } from "./helpers.js";
