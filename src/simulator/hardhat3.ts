/**
 * The EVM of Hardhat 3, through its public interface. This workspace has Hardhat 2's types, so what is used of Hardhat 3
 * is declared here. `npm run toolchains:check` holds that to the real one.
 */
import { HDNodeWallet } from "ethers";

import { callTracerOf } from "./call-tracer";
import type { EvmOptions, EvmProvider, GenesisAccount, Tracer } from "./engine";
import { rpcOf } from "./json-rpc";

interface Variable {
  get(): Promise<string>;
}

/** A simulated network's accounts, as Hardhat 3 resolves them. */
export type Accounts =
  | { privateKey: Variable; balance: bigint }[]
  | {
      mnemonic: Variable;
      passphrase: Variable;
      path: string;
      initialIndex: number;
      count: number;
      accountsBalance: bigint;
    };

interface Runtime {
  config: { networks: { default: { accounts: Accounts } } };
  network: { create(): Promise<{ provider: EvmProvider }> };
}

const RUNTIME_MODULE: string = "hardhat/hre";

/** Its project is this package, so that it reads none of the user's artifacts. */
async function createRuntime(config: object): Promise<Runtime> {
  const hardhat = (await import(RUNTIME_MODULE)) as {
    createHardhatRuntimeEnvironment(config: object, globalOptions: object, root: string): Promise<Runtime>;
  };
  return hardhat.createHardhatRuntimeEnvironment(config, {}, __dirname);
}

export async function genesisAccountsOf(accounts: Accounts): Promise<GenesisAccount[]> {
  if (Array.isArray(accounts)) {
    return Promise.all(
      accounts.map(async ({ privateKey, balance }) => ({ privateKey: await privateKey.get(), balance })),
    );
  }
  const { mnemonic, passphrase, path, initialIndex, count, accountsBalance: balance } = accounts;
  const parent = HDNodeWallet.fromPhrase(await mnemonic.get(), await passphrase.get(), path.replace(/\/$/, ""));
  return Array.from({ length: count }, (_, index) => ({
    privateKey: parent.deriveChild(initialIndex + index).privateKey,
    balance,
  }));
}

export async function defaultAccounts(): Promise<GenesisAccount[]> {
  return genesisAccountsOf((await createRuntime({})).config.networks.default.accounts);
}

export async function createEvm(options: EvmOptions): Promise<EvmProvider> {
  const network = { type: "edr-simulated", allowBlocksWithSameTimestamp: true, ...options };
  return (await (await createRuntime({ networks: { default: network } })).network.create()).provider;
}

export function tracerOf(evm: EvmProvider): Tracer {
  return callTracerOf(rpcOf(evm));
}
