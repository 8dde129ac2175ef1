import { extendConfig } from "hardhat/config";
import { HardhatPluginError } from "hardhat/plugins";
import type { HardhatNetworkAccountsConfig, HardhatNetworkConfig, HardhatNetworkUserConfig } from "hardhat/types";

import { quote } from "../amounts/errors";
import { RPC_PER_TINYXCN } from "../amounts/units";
import { isObject } from "../simulator/json-rpc";
import { parseRealistic, type Realism, type RealisticOption } from "../simulator/realism";
import { BLOCK_GAS_LIMIT, DEFAULT_SETTINGS, HARDFORK } from "../simulator/settings";
import { isCoverageNetwork } from "./coverage";

/** `networks.hardhat.goliath`. The chain id is Hardhat's own `networks.hardhat.chainId`, which defaults to 327. */
export interface GoliathUserConfig {
  /** False leaves the `hardhat` network as Hardhat ships it. Default: true. */
  enabled?: boolean;
  /** What a unit of gas costs. Default: 49, which is 490 gwei over RPC. */
  gasPriceTinyxcn?: bigint | number;
  /** Holds unsigned sends and in-process log queries to the rules that wallets meet. Default: false. */
  strict?: boolean;
  /** False turns off the rules inside the EVM, such as the cost of paying a new address. Default: true. */
  evmRules?: boolean;
  /** Adds timed blocks, a mirror that lags and rate limits. Too slow for unit tests. Default: false. */
  realistic?: RealisticOption;
}

export interface GoliathConfig {
  enabled: boolean;
  gasPriceTinyxcn: number;
  strict: boolean;
  evmRules: boolean;
  realistic: Realism | false;
}

declare module "hardhat/types/config" {
  interface HardhatNetworkUserConfig {
    goliath?: GoliathUserConfig;
  }
  interface HardhatNetworkConfig {
    goliath: GoliathConfig;
  }
}

/** Hardhat keeps a gas price in a JavaScript number, in RPC units. */
const MAX_GAS_PRICE_TINYXCN = BigInt(Number.MAX_SAFE_INTEGER) / RPC_PER_TINYXCN;

function invalid(path: string, problem: string): never {
  throw new HardhatPluginError("goliath-bridge", `networks.hardhat.${path} ${problem}`);
}

function resolveGoliath(given: unknown = {}): GoliathConfig {
  if (!isObject(given)) invalid("goliath", `must be an object such as { strict: true }, but is ${quote(given)}.`);
  const {
    enabled = true,
    strict = DEFAULT_SETTINGS.strict,
    evmRules = DEFAULT_SETTINGS.evmRules,
    realistic = false,
    gasPriceTinyxcn: price = DEFAULT_SETTINGS.gasPriceTinyxcn,
    ...unknown
  } = given;
  for (const key of Object.keys(unknown)) {
    invalid(
      "goliath",
      `has no option ${quote(key)}. Its options are enabled, evmRules, gasPriceTinyxcn, realistic and strict.`,
    );
  }
  if (typeof enabled !== "boolean") invalid("goliath.enabled", `must be true or false, but is ${quote(enabled)}.`);
  if (typeof strict !== "boolean") invalid("goliath.strict", `must be true or false, but is ${quote(strict)}.`);
  if (typeof evmRules !== "boolean") invalid("goliath.evmRules", `must be true or false, but is ${quote(evmRules)}.`);
  const isWhole = typeof price === "bigint" || (typeof price === "number" && Number.isInteger(price));
  if (!isWhole || price < 0 || price > MAX_GAS_PRICE_TINYXCN) {
    invalid(
      "goliath.gasPriceTinyxcn",
      `must be a whole number from 0 to ${MAX_GAS_PRICE_TINYXCN} (49 is 490 gwei), but is ${quote(price)}.`,
    );
  }
  const realism = parseRealistic(realistic, (path, problem) => invalid(`goliath.${path}`, problem));
  return { enabled, strict, evmRules, realistic: realism, gasPriceTinyxcn: Number(price) };
}

function balanceInTinyxcn(balanceRpc: string, path: string): string {
  const amountRpc = BigInt(balanceRpc);
  if (amountRpc > 0n && amountRpc < RPC_PER_TINYXCN) {
    invalid(path, `is ${amountRpc}, less than one tinyxcn. A balance in the config has 18 decimals, as over RPC.`);
  }
  return (amountRpc / RPC_PER_TINYXCN).toString();
}

function accountsInTinyxcn(accounts: HardhatNetworkAccountsConfig): HardhatNetworkAccountsConfig {
  if (!Array.isArray(accounts)) {
    return { ...accounts, accountsBalance: balanceInTinyxcn(accounts.accountsBalance, "accounts.accountsBalance") };
  }
  return accounts.map((account, index) => ({
    ...account,
    balance: balanceInTinyxcn(account.balance, `accounts[${index}].balance`),
  }));
}

function refuseConflicts(network: HardhatNetworkConfig): void {
  const optOut = "Remove it, or set networks.hardhat.goliath.enabled to false.";
  if (network.forking?.enabled === true) {
    invalid("forking", `cannot be used on Goliath: forked balances would be 10^10 times too large. ${optOut}`);
  }
  if (network.initialBaseFeePerGas) invalid("initialBaseFeePerGas", `is always 0 on Goliath. ${optOut}`);
  if (network.minGasPrice > 0n) invalid("minGasPrice", `has no meaning on Goliath, whose price is fixed. ${optOut}`);
}

/** Turns Hardhat's resolved `hardhat` network into the EVM behind Goliath's relay, keeping what the user chose. */
export function resolveGoliathNetwork(network: HardhatNetworkConfig, user: HardhatNetworkUserConfig = {}): void {
  network.goliath = resolveGoliath(user.goliath);
  if (!network.goliath.enabled) return;
  refuseConflicts(network);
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
