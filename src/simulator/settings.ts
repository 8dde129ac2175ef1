/** The choices that a simulated Goliath leaves open. */
export interface GoliathSettings {
  chainId: number;
  /** What each unit of gas costs, whatever a transaction offered. */
  gasPriceTinyxcn: bigint;
  /** Holds unsigned sends and in-process log queries to the rules that wallets meet. */
  strict: boolean;
  /** The most gas that a transaction may ask for, and that a call gets. */
  gasCap: bigint;
  /** The gas limit of an unsigned send whose author chose none. */
  defaultGas: bigint;
}

const GAS_CAP = 15_000_000n;

/** Goliath's mainnet, with the gas price of March 2026. */
export const DEFAULT_SETTINGS: Readonly<GoliathSettings> = {
  chainId: 327,
  gasPriceTinyxcn: 49n,
  strict: false,
  gasCap: GAS_CAP,
  defaultGas: GAS_CAP,
};

/** The newest fork that Goliath's upstream is known to run. */
export const HARDFORK = "cancun";
