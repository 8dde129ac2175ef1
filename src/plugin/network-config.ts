import { extendConfig } from "hardhat/config";
import { HardhatPluginError } from "hardhat/plugins";
import type { HardhatNetworkAccountsConfig, HardhatNetworkConfig, HardhatNetworkUserConfig } from "hardhat/types";

import { RPC_PER_TINYXCN } from "../amounts/units";
import { BLOCK_GAS_LIMIT, DEFAULT_SETTINGS, HARDFORK } from "../simulator/settings";
import { isCoverageNetwork } from "./coverage";
import {
  balanceInTinyxcn,
  conflictOf,
  type GoliathConfig,
  type GoliathUserConfig,
  resolveGoliath,
} from "./goliath-config";

export type { GoliathConfig, GoliathUserConfig };

declare module "hardhat/types/config" {
  interface HardhatNetworkUserConfig {
    goliath?: GoliathUserConfig;
  }
  interface HardhatNetworkConfig {
    goliath: GoliathConfig;
    /** Why the network cannot start. A task that starts none, such as the lint, still runs. */
    goliathConflict?: string;
  }
}

function invalid(path: string, problem: string): never {
  throw new HardhatPluginError("goliath-bridge", `networks.hardhat.${path} ${problem}`);
}

function accountsInTinyxcn(accounts: HardhatNetworkAccountsConfig): HardhatNetworkAccountsConfig {
  const scaled = (balanceRpc: string, path: string): string =>
    String(balanceInTinyxcn(BigInt(balanceRpc), path, invalid));
  if (!Array.isArray(accounts)) {
    return { ...accounts, accountsBalance: scaled(accounts.accountsBalance, "accounts.accountsBalance") };
  }
  return accounts.map((account, index) => ({
    ...account,
    balance: scaled(account.balance, `accounts[${index}].balance`),
  }));
}

/** Turns Hardhat's resolved `hardhat` network into the EVM behind Goliath's relay, keeping what the user chose. */
export function resolveGoliathNetwork(network: HardhatNetworkConfig, user: HardhatNetworkUserConfig = {}): void {
  network.goliath = resolveGoliath(user.goliath, invalid);
  if (!network.goliath.enabled) return;
  network.goliathConflict = conflictOf(network, "hardhat");
  // Hardhat would call the node to be forked before the plugin could refuse.
  delete network.forking;
  network.chainId = user.chainId ?? DEFAULT_SETTINGS.chainId;
  network.hardfork = user.hardfork ?? HARDFORK;
  network.initialBaseFeePerGas = 0;
  network.accounts = accountsInTinyxcn(network.accounts);
  if (isCoverageNetwork(network)) return;
  network.blockGasLimit = user.blockGasLimit ?? BLOCK_GAS_LIMIT;
  network.gas = user.gas ?? Math.min(Number(DEFAULT_SETTINGS.defaultGas), network.blockGasLimit);
  // A fixed offer saves Hardhat asking for the fee history before every send.
  network.gasPrice = user.gasPrice ?? network.goliath.gasPriceTinyxcn * Number(RPC_PER_TINYXCN);
}

extendConfig(({ networks }, userConfig) => {
  resolveGoliathNetwork(networks.hardhat, userConfig.networks?.hardhat);
  // hardhat-ethers would send to `hardhat node` with a gas limit that is over the relay's cap.
  const { enabled, strict } = networks.hardhat.goliath;
  if (enabled && strict) networks.localhost.gas = userConfig.networks?.localhost?.gas ?? networks.hardhat.gas;
});
