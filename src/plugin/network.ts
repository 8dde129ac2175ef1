import "./network-config";

import { TASK_TEST_SETUP_TEST_ENVIRONMENT } from "hardhat/builtin-tasks/task-names";
import { extendEnvironment, subtask } from "hardhat/config";
import { HARDHAT_NETWORK_NAME } from "hardhat/plugins";
import type { EIP1193Provider, EthereumProvider, HardhatNetworkConfig } from "hardhat/types";

import { ConsoleProvider } from "../simulator/console-provider";
import { layersOf } from "../simulator/engine";
import { GoliathProvider } from "../simulator/goliath-provider";
import {
  completeProvider,
  extendProviderFirst,
  printConsoleLine,
  redirectEvmConsole,
  tracerOf,
} from "../simulator/hardhat2";
import { COVERAGE_GAS_CAP, DEFAULT_SETTINGS } from "../simulator/settings";
import { CoverageProvider, isCoverageNetwork } from "./coverage";
import { settingsOf } from "./goliath-config";
import { OneLineError } from "./one-line-error";

/** The console of the `hardhat` network, once that has started. */
let networkConsole: ConsoleProvider | undefined;

function behindRelay(evm: EIP1193Provider, network: HardhatNetworkConfig): EIP1193Provider {
  const { goliath, goliathConflict, chainId, gas, blockGasLimit } = network;
  if (goliathConflict !== undefined) throw new OneLineError(goliathConflict);
  const settings = isCoverageNetwork(network)
    ? settingsOf(goliath, chainId, COVERAGE_GAS_CAP, "auto")
    : settingsOf(goliath, chainId, BigInt(Math.min(Number(DEFAULT_SETTINGS.gasCap), blockGasLimit)), gas);
  networkConsole = new ConsoleProvider(new GoliathProvider(evm, tracerOf(evm), settings), network.loggingEnabled);
  return isCoverageNetwork(network) ? new CoverageProvider(networkConsole, network) : networkConsole;
}

/** Puts the relay in front of a `hardhat` provider that was built without asking plugins, as two tasks do. */
export async function ensureRelay(
  provider: EthereumProvider,
  network: HardhatNetworkConfig,
): Promise<EthereumProvider> {
  if (!network.goliath.enabled || layersOf(provider).some((layer) => layer instanceof GoliathProvider)) return provider;
  return completeProvider(behindRelay(provider, network), network);
}

extendProviderFirst((provider, { networks: { hardhat } }, networkName) =>
  networkName === HARDHAT_NETWORK_NAME && hardhat.goliath.enabled ? behindRelay(provider, hardhat) : provider,
);

extendEnvironment(({ config }) => {
  if (!config.networks.hardhat.goliath.enabled) return;
  redirectEvmConsole((line) => (networkConsole === undefined ? printConsoleLine(line) : networkConsole.receive(line)));
});

// `hardhat coverage` swaps in a provider of its own just before it runs the tests.
subtask(TASK_TEST_SETUP_TEST_ENVIRONMENT, async (args: unknown, { config, network }, runSuper): Promise<unknown> => {
  if (network.name === HARDHAT_NETWORK_NAME && isCoverageNetwork(config.networks.hardhat)) {
    // A lazy provider shows its layers only once it has been used.
    await network.provider.request({ method: "eth_chainId" });
    network.provider = await ensureRelay(network.provider, config.networks.hardhat);
  }
  return runSuper(args);
});
