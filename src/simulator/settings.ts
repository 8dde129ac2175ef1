import { GOLIATH_CHAIN_IDS } from "../amounts/goliath-facts";
import type { Realism } from "./realism";

/** The choices that a simulated Goliath leaves open. */
export interface GoliathSettings {
  chainId: number;
  /** What each unit of gas costs, whatever a transaction offered. */
  gasPriceTinyxcn: bigint;
  /** Holds unsigned sends and in-process log queries to the rules that wallets meet. */
  strict: boolean;
  /** Applies the rules that Goliath has inside the EVM, such as the cost of paying a new address. */
  evmRules: boolean;
  /** What the chain starts with. `goliath_setRealistic` changes it later. */
  realistic: Realism | false;
  /** In process, does as Hardhat does where the relay would break a unit test that is right on Goliath. */
  servesUnitTests: boolean;
  /** The most gas that a transaction may ask for, and that a call gets. */
  gasCap: bigint;
  /** The gas limit of an unsigned send whose author chose none. */
  defaultGas: bigint;
}

export const BLOCK_GAS_LIMIT = 30_000_000;

const GAS_CAP = 15_000_000n;

/** Instrumented code uses several times the gas, so the relay's cap grows with it. */
export const COVERAGE_GAS_CAP = 10n * GAS_CAP;

/** Goliath's mainnet, with the gas price of March 2026. */
export const DEFAULT_SETTINGS: Readonly<GoliathSettings> = {
  chainId: GOLIATH_CHAIN_IDS.mainnet,
  gasPriceTinyxcn: 49n,
  strict: false,
  evmRules: true,
  realistic: false,
  servesUnitTests: false,
  gasCap: GAS_CAP,
  defaultGas: GAS_CAP,
};

/** The newest fork that Goliath's upstream is known to run. */
export const HARDFORK = "cancun";
