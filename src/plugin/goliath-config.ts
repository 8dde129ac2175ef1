// The settings of a simulated Goliath, as they are written in the config of either Hardhat.
import { quote } from "../amounts/errors";
import { RPC_PER_TINYXCN } from "../amounts/units";
import { isObject } from "../simulator/json-rpc";
import { parseRealistic, type Realism, type RealisticOption } from "../simulator/realism";
import { DEFAULT_SETTINGS, type GoliathSettings } from "../simulator/settings";

/** A simulated network's `goliath`. The chain id is Hardhat's own `chainId`, which defaults to 327. */
export interface GoliathUserConfig {
  /** False leaves the network as Hardhat ships it. Default: true. */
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

/** Throws for a setting, whose `path` starts at the network. */
export type Refusal = (path: string, problem: string) => never;

/** Hardhat keeps a gas price in a JavaScript number, in RPC units. */
const MAX_GAS_PRICE_TINYXCN = BigInt(Number.MAX_SAFE_INTEGER) / RPC_PER_TINYXCN;

export function resolveGoliath(given: unknown = {}, invalid: Refusal): GoliathConfig {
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

export function balanceInTinyxcn(balanceRpc: bigint, path: string, invalid: Refusal): bigint {
  if (balanceRpc > 0n && balanceRpc < RPC_PER_TINYXCN) {
    invalid(path, `is ${balanceRpc}, less than one tinyxcn. A balance in the config has 18 decimals, as over RPC.`);
  }
  return balanceRpc / RPC_PER_TINYXCN;
}

interface Network {
  forking?: { enabled: boolean };
  initialBaseFeePerGas?: number | bigint;
  minGasPrice: bigint;
}

/** The first of a network's settings that Goliath cannot have, and why. It matters only once the network starts. */
export function conflictOf(network: Network, name: string): string | undefined {
  const said = (path: string, problem: string): string =>
    `networks.${name}.${path} ${problem}. Remove it, or set networks.${name}.goliath.enabled to false.`;
  if (network.forking?.enabled === true) {
    return said("forking", "cannot be used on Goliath: forked balances would be 10^10 times too large");
  }
  if (network.initialBaseFeePerGas) return said("initialBaseFeePerGas", "is always 0 on Goliath");
  return network.minGasPrice > 0n ? said("minGasPrice", "has no meaning on Goliath, whose price is fixed") : undefined;
}

/** @param gas The network's own setting: a limit for every send, or `"auto"`. */
export function settingsOf(
  { gasPriceTinyxcn, strict, evmRules, realistic }: GoliathConfig,
  chainId: number,
  gasCap: bigint,
  gas: number | bigint | "auto",
): GoliathSettings {
  const defaultGas = gas === "auto" ? gasCap : BigInt(gas);
  const price = BigInt(gasPriceTinyxcn);
  return { chainId, gasPriceTinyxcn: price, strict, evmRules, realistic, servesUnitTests: !strict, gasCap, defaultGas };
}
