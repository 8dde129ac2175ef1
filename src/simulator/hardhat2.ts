/**
 * Every use of Hardhat 2's private modules, so that an upgrade of Hardhat has one file to check. The heavy ones load on
 * first use, because the plugin is imported by every Hardhat command.
 */
import type { EventEmitter } from "node:events";
import { createRequire } from "node:module";

import { HardhatContext } from "hardhat/internal/context";
import { printLine, replaceLastLine } from "hardhat/internal/hardhat-network/provider/modules/logger";
import type {
  EIP1193Provider,
  EthereumProvider,
  HardhatConfig,
  HardhatNetworkUserConfig,
  HardhatRuntimeEnvironment,
  NetworkConfig,
  ProviderExtender,
} from "hardhat/types";

import { type EvmOptions, type GenesisAccount, layersOf, type Tracer } from "./engine";
import { readTrace, type TraceItem } from "./raw-trace";

/** Hardhat's own printers, as they were before any redirection. */
const [print, reprint] = [printLine, replaceLastLine];

/** Whether an EVM's printing is off, for each EVM made here. Those that Hardhat makes share one printer. */
const consoles = new WeakMap<object, { isMuted: boolean }>();
const hardhatConsole = { isMuted: false };

interface CoveredEvmOptions extends EvmOptions {
  /** The provider that `hardhat coverage` watches. This EVM then takes instrumented code, and its hits count too. */
  coveredWith?: object;
}

export async function defaultAccounts(): Promise<GenesisAccount[]> {
  const { defaultHardhatNetworkParams } = await import("hardhat/internal/core/config/default-config.js");
  const { normalizeHardhatNetworkAccountsConfig } = await import("hardhat/internal/core/providers/util.js");
  return normalizeHardhatNetworkAccountsConfig(defaultHardhatNetworkParams.accounts).map(({ privateKey, balance }) => ({
    privateKey,
    balance: BigInt(balance),
  }));
}

export async function createEvm({ accounts, coveredWith, ...options }: CoveredEvmOptions): Promise<EIP1193Provider> {
  const { defaultHardhatNetworkParams: defaults } = await import("hardhat/internal/core/config/default-config.js");
  const { createHardhatNetworkProvider } = await import("hardhat/internal/hardhat-network/provider/provider.js");
  const ownConsole = { isMuted: false };
  const evm = await createHardhatNetworkProvider(
    {
      ...options,
      networkId: options.chainId,
      genesisAccounts: accounts,
      blockGasLimit: options.blockGasLimit ?? defaults.blockGasLimit,
      minGasPrice: defaults.minGasPrice,
      chains: defaults.chains,
      automine: true,
      intervalMining: 0,
      mempoolOrder: "priority",
      allowBlocksWithSameTimestamp: true,
      allowUnlimitedContractSize: coveredWith !== undefined,
      throwOnCallFailures: true,
      throwOnTransactionFailures: true,
      enableTransientStorage: false,
      enableRip7212: false,
    },
    { enabled: false, printLineFn: (text) => ownConsole.isMuted || print(text), replaceLastLineFn: reprint },
  );
  consoles.set(evm, ownConsole);
  if (coveredWith !== undefined) {
    const watched = stepsOf(coveredWith);
    stepsOf(evm).on("step", (step) => watched.emit("step", step));
  }
  return evm;
}

/** Where the EVM inside a provider announces each opcode, which is how solidity-coverage follows it. */
function stepsOf(provider: object): EventEmitter {
  return (layersOf(provider).at(-1) as { _node: { _vm: { evm: { events: EventEmitter } } } })._node._vm.evm.events;
}

interface NativeProvider {
  handleRequest(json: string): Promise<{ traces: { trace: TraceItem[] | (() => TraceItem[]) }[] }>;
}

/**
 * Runs an `eth_call` for its trace alone, which is empty if the EVM refuses the call. It goes under Hardhat's provider,
 * so coverage does not count it, and the EVM prints nothing meanwhile, for this request or any other.
 */
export async function traceSilently(provider: object, params: unknown[]): Promise<TraceItem[]> {
  const evm = layersOf(provider).at(-1) as { _provider: NativeProvider };
  const evmConsole = consoles.get(evm) ?? hardhatConsole;
  evmConsole.isMuted = true;
  try {
    const raw = (await evm._provider.handleRequest(JSON.stringify({ method: "eth_call", params }))).traces.at(-1);
    // Reading it is the costly part, so it is read once. It is a method in older versions of Hardhat.
    const trace = raw?.trace ?? [];
    return typeof trace === "function" ? trace.call(raw) : trace;
  } finally {
    evmConsole.isMuted = false;
  }
}

export function tracerOf(evm: object): Tracer {
  return async (params) => readTrace(await traceSilently(evm, params));
}

/** The config that a project with no plugins would resolve to. */
export async function resolveStockConfig(
  { config }: HardhatRuntimeEnvironment,
  hardhat: HardhatNetworkUserConfig,
): Promise<HardhatConfig> {
  const { resolveConfig } = await import("hardhat/internal/core/config/config-resolution.js");
  return resolveConfig(config.paths.configFile, { networks: { hardhat } });
}

/** A `hardhat` network as a project with no plugins would have it, to compare the simulator with. */
export async function createStockNetwork(
  hre: HardhatRuntimeEnvironment,
  hardhat: HardhatNetworkUserConfig,
): Promise<EthereumProvider> {
  const { createProvider } = await import("hardhat/internal/core/providers/construction.js");
  const { LazyInitializationProviderAdapter } = await import("hardhat/internal/core/providers/lazy-initialization.js");
  const config = await resolveStockConfig(hre, hardhat);
  return new LazyInitializationProviderAdapter(() => createProvider(config, "hardhat", hre.artifacts));
}

/** Whether Hardhat has started in this process. Until then a plugin has nothing to extend. */
export function isInHardhatProject(): boolean {
  return HardhatContext.isCreated();
}

/** Like `extendProvider`, but next to the EVM: other plugins wrap the result, whichever was imported first. */
export function extendProviderFirst(extender: ProviderExtender): void {
  HardhatContext.getHardhatContext().providerExtenders.unshift(extender);
}

/** Adds Hardhat's outer layers to a provider: the default sender, gas and gas price, and `send`. */
export async function completeProvider(provider: EIP1193Provider, network: NetworkConfig): Promise<EthereumProvider> {
  const { applyProviderWrappers } = await import("hardhat/internal/core/providers/construction.js");
  const { BackwardsCompatibilityProviderAdapter } =
    await import("hardhat/internal/core/providers/backwards-compatibility.js");
  return new BackwardsCompatibilityProviderAdapter(applyProviderWrappers(provider, network, []));
}

export interface ConsoleLine {
  text: string;
  /** Overwrites the line before, in a terminal. */
  replaces: boolean;
}

export function printConsoleLine({ text, replaces }: ConsoleLine): void {
  (replaces ? reprint : print)(text);
}

/** Sends what any EVM that Hardhat creates from now on would print to `sink`. Hardhat has no option for this. */
export function redirectEvmConsole(sink: (line: ConsoleLine) => void): void {
  const path = "hardhat/internal/hardhat-network/provider/modules/logger";
  Object.assign(createRequire(__filename)(path) as object, {
    printLine: (text: string) => hardhatConsole.isMuted || sink({ text, replaces: false }),
    replaceLastLine: (text: string) => hardhatConsole.isMuted || sink({ text, replaces: true }),
  });
}
