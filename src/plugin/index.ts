import "./matchers";
import "./lint-config";
import "./network";
import "./node";
import "./tasks";

export type { XcnLintConfig, XcnLintUserConfig } from "./lint-config";
export type { GoliathConfig, GoliathUserConfig } from "./network-config";
export { createLocalChain, type LocalChain, type LocalChainOptions } from "../simulator/local-chain";
export type { AnyAccount, AnyProvider, ChainOptions } from "./chain-access";
export { creditXcn } from "./credit";
export { type BalanceChangeOptions, xcnMatchers } from "./matchers";
export type { XcnAmount } from "./xcn-amount";
