import { Wallet } from "ethers";

import { whyUnsafe } from "../deployment/check-roles";
import { ROLE_KEYS, USER_KEYS } from "../deployment/development-keys";
import type { Environment } from "../files/environment";
import { privateKeyField } from "../files/fields";
import { ConfigError, parseWith } from "../files/read-text";
import type { KeyArguments } from "../plugin/define-task";
import { invalidFlag, readChoice } from "./flags";
import type { Terminal } from "./terminal";

const USUAL_VARIABLE = "DEPLOYER_PRIVATE_KEY";

/** By what `--account` calls them. The relayer's two keys are left to it. */
const DEVELOPMENT_KEYS: Record<string, string> = {
  ...Object.fromEntries(USER_KEYS.entries()),
  owner: ROLE_KEYS.owner,
  guardian: ROLE_KEYS.guardian,
  treasury: ROLE_KEYS.treasury,
};

/** Whose development key a task takes on local nodes, unless `--account` says otherwise. */
export type Role = "user" | "owner";

/** Chooses the key that signs: a development key on local nodes, and the environment's on live ones. */
export class SigningKeys {
  private hasWarned = false;

  constructor(
    private readonly args: KeyArguments,
    private readonly environment: Environment,
    private readonly terminal: Terminal,
  ) {
    const { keyVariable, account } = args;
    if (keyVariable === undefined) return;
    if (account !== undefined) throw invalidFlag("--account", "pass it or --key-variable, not both");
    if (!/^[A-Za-z_]\w*$/.test(keyVariable) || /[\da-f]{32}/i.test(keyVariable)) {
      throw invalidFlag("--key-variable", "expected the name of a variable, never the key itself");
    }
  }

  /** Whether a live network has a key to sign with, or one was asked for by name. */
  get isConfigured(): boolean {
    const { keyVariable, account } = this.args;
    return (keyVariable ?? account ?? this.environment.optional(USUAL_VARIABLE)) !== undefined;
  }

  wallet({ isLocal }: { isLocal: boolean }, role: Role): Wallet {
    const { keyVariable, account } = this.args;
    if (isLocal && keyVariable === undefined) {
      const name = readChoice("--account", account ?? (role === "user" ? "0" : role), Object.keys(DEVELOPMENT_KEYS));
      return new Wallet(DEVELOPMENT_KEYS[name] as string);
    }
    if (account !== undefined) throw invalidFlag("--account", "a development key is never used on a live network");

    const variable = keyVariable ?? USUAL_VARIABLE;
    const value = this.environment.optional(variable);
    if (value === undefined) {
      throw new ConfigError(`${variable} is not set: put it in .env, or name another with --key-variable`);
    }
    const wallet = new Wallet(parseWith(privateKeyField, value, variable));
    const problem = whyUnsafe(wallet.address);
    if (problem !== undefined && !isLocal) {
      throw new ConfigError(`${variable}: ${wallet.address} ${problem}, so it is not used on a live network`);
    }
    if (problem === undefined && isLocal && !this.hasWarned) {
      this.hasWarned = true;
      this.terminal.warn(`What ${variable} signs on a local node is valid on the live chain with the same id`);
    }
    return wallet;
  }
}
