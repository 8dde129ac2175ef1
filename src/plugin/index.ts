import "./only-hardhat2";

import { isInHardhatProject } from "../simulator/hardhat2";

if (isInHardhatProject()) {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import cannot be conditional
  require("./register");
} else {
  // A plain script may want only `createLocalChain`. If it starts Hardhat later, the config must run this file again.
  delete require.cache[__filename];
}

export type { XcnLintConfig, XcnLintUserConfig } from "./lint-config";
export type { RateLimits, RealisticOption } from "../simulator/realism";
export type { GoliathConfig, GoliathUserConfig } from "./network-config";
export { createLocalChain, type LocalChain, type LocalChainOptions } from "../simulator/local-chain";
export type { AnyAccount, AnyProvider, ChainOptions } from "./chain-access";
export { creditXcn } from "./credit";
export { type BalanceChangeOptions, xcnMatchers } from "./matchers";
export type { XcnAmount } from "./xcn-amount";
