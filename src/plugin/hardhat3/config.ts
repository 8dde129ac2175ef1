import type { Accounts } from "../../simulator/hardhat3";
import { isObject } from "../../simulator/json-rpc";
import { DEFAULT_SETTINGS, HARDFORK } from "../../simulator/settings";
import { balanceInTinyxcn, conflictOf, type Refusal, resolveGoliath } from "../goliath-config";
import { resolveXcnLintConfig } from "../lint-settings";
import type { Config, UserConfig } from "./api";
import { pluginError } from "./plugin-error";

/** The networks that Hardhat makes by itself, for tests and for `hardhat node`. Any other is Goliath if it has `goliath`. */
const GOLIATH_BY_DEFAULT = ["default", "node"];

function refuse(problem: string): never {
  throw pluginError(`Invalid Hardhat config: ${problem}`);
}

function accountsInTinyxcn(accounts: Accounts, invalid: Refusal): Accounts {
  if (!Array.isArray(accounts)) {
    return {
      ...accounts,
      accountsBalance: balanceInTinyxcn(accounts.accountsBalance, "accounts.accountsBalance", invalid),
    };
  }
  return accounts.map((account, index) => ({
    ...account,
    balance: balanceInTinyxcn(account.balance, `accounts[${index}].balance`, invalid),
  }));
}

/** Runs before Hardhat fills in its own defaults, after which a chain id of 31337 would look like the user's choice. */
export function extendUserConfig(
  config: UserConfig,
  next: (config: UserConfig) => Promise<UserConfig>,
): Promise<UserConfig> {
  const networks = { ...config.networks };
  for (const name of new Set([...GOLIATH_BY_DEFAULT, ...Object.keys(networks)])) {
    const isByDefault = GOLIATH_BY_DEFAULT.includes(name);
    const { type = isByDefault ? "edr-simulated" : undefined, goliath = isByDefault ? {} : undefined } =
      networks[name] ?? {};
    if (type !== "edr-simulated" || goliath === undefined || (isObject(goliath) && goliath.enabled === false)) continue;
    const defaults = { chainId: DEFAULT_SETTINGS.chainId, hardfork: HARDFORK, initialBaseFeePerGas: 0 };
    networks[name] = { ...defaults, ...networks[name], type, goliath };
  }
  return next({ ...config, networks });
}

export async function resolveUserConfig(
  user: UserConfig,
  resolveVariable: unknown,
  next: (user: UserConfig, resolveVariable: unknown) => Promise<Config>,
): Promise<Config> {
  const config = await next(user, resolveVariable);
  const networks = { ...config.networks };
  for (const [name, network] of Object.entries(networks)) {
    const { type, goliath: given } = user.networks?.[name] ?? {};
    if (given === undefined) continue;
    const invalid: Refusal = (path, problem) => refuse(`networks.${name}.${path} ${problem}`);
    if (type !== "edr-simulated") invalid("goliath", 'is for a network whose type is "edr-simulated".');
    const goliath = resolveGoliath(given, invalid);
    if (!goliath.enabled) continue;
    const accounts = accountsInTinyxcn(network.accounts, invalid);
    // Hardhat would call the node to be forked before the plugin could refuse.
    networks[name] = { ...network, goliath, goliathConflict: conflictOf(network, name), forking: undefined, accounts };
  }
  return { ...config, networks, xcnLint: resolveXcnLintConfig(user.xcnLint, refuse) };
}
