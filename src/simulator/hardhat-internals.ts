/**
 * Every use of Hardhat's private modules, so that an upgrade of Hardhat has one file to check. The heavy ones load on
 * first use, because the plugin is imported by every Hardhat command.
 */
import { HARDHAT_NETWORK_RESET_EVENT, HARDHAT_NETWORK_REVERT_SNAPSHOT_EVENT } from "hardhat/internal/constants";
import type { EIP1193Provider } from "hardhat/types";

export { ProviderError } from "hardhat/internal/core/providers/errors";

/** What the EVM emits when its history is rewritten. Plugins drop their caches on these. */
export const HISTORY_EVENTS = [HARDHAT_NETWORK_RESET_EVENT, HARDHAT_NETWORK_REVERT_SNAPSHOT_EVENT];

export interface GenesisAccount {
  privateKey: string;
  /** In the EVM's own unit. */
  balance: bigint;
}

export interface EvmOptions {
  chainId: number;
  hardfork: string;
  accounts: GenesisAccount[];
  /** Hardhat's default if absent. */
  initialBaseFeePerGas?: number;
}

/** The twenty publicly known accounts of a default Hardhat network, with their balances in 18 decimals. */
export async function defaultAccounts(): Promise<GenesisAccount[]> {
  const { defaultHardhatNetworkParams } = await import("hardhat/internal/core/config/default-config.js");
  const { normalizeHardhatNetworkAccountsConfig } = await import("hardhat/internal/core/providers/util.js");
  return normalizeHardhatNetworkAccountsConfig(defaultHardhatNetworkParams.accounts).map(({ privateKey, balance }) => ({
    privateKey,
    balance: BigInt(balance),
  }));
}

/** Starts a bare Hardhat EVM that mines each transaction at once. It needs no Hardhat project. */
export async function createEvm({ accounts, ...options }: EvmOptions): Promise<EIP1193Provider> {
  const { defaultHardhatNetworkParams: defaults } = await import("hardhat/internal/core/config/default-config.js");
  const { createHardhatNetworkProvider } = await import("hardhat/internal/hardhat-network/provider/provider.js");
  return createHardhatNetworkProvider(
    {
      ...options,
      networkId: options.chainId,
      genesisAccounts: accounts,
      blockGasLimit: defaults.blockGasLimit,
      minGasPrice: defaults.minGasPrice,
      chains: defaults.chains,
      automine: true,
      intervalMining: 0,
      mempoolOrder: "priority",
      allowBlocksWithSameTimestamp: true,
      allowUnlimitedContractSize: false,
      throwOnCallFailures: true,
      throwOnTransactionFailures: true,
      enableTransientStorage: false,
      enableRip7212: false,
    },
    { enabled: false },
  );
}
