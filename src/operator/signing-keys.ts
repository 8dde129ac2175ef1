import { Wallet } from "ethers";

import { whyUnsafe } from "../deployment/check-roles";
import { ROLE_KEYS, USER_KEYS } from "../deployment/development-keys";
import type { Environment } from "../files/environment";
import { privateKeyField } from "../files/fields";
import { ConfigError, parseWith } from "../files/read-text";
import { invalidFlag, oneOf } from "./flag-values";
import type { Terminal } from "./terminal";

const USUAL_VARIABLE = "DEPLOYER_PRIVATE_KEY";
const GUARDIAN_VARIABLE = "GUARDIAN_PRIVATE_KEY";

/** By what `--account` calls them. The relayer's two keys are left to it. */
const DEVELOPMENT_KEYS: Record<string, string> = {
  ...Object.fromEntries(USER_KEYS.entries()),
  owner: ROLE_KEYS.owner,
  guardian: ROLE_KEYS.guardian,
  treasury: ROLE_KEYS.treasury,
};

/** The flags that choose a key. */
export interface KeyChoice {
  keyVariable?: string;
  account?: string;
}

/** Whose development key a command takes on local nodes, unless `--account` says otherwise. */
export type Role = "user" | "owner";

/** Chooses the key that signs: a development key on local nodes, and the environment's on live ones. */
export class SigningKeys {
  private hasWarned = false;

  constructor(
    private readonly args: KeyChoice,
    private readonly environment: Environment,
    private readonly terminal: Terminal,
  ) {
    if (args.keyVariable !== undefined && args.account !== undefined) {
      throw invalidFlag("--account", "pass it or --key-variable, not both");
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
      const name = oneOf(Object.keys(DEVELOPMENT_KEYS))("--account", account ?? (role === "user" ? "0" : role));
      return new Wallet(DEVELOPMENT_KEYS[name] as string);
    }
    if (account !== undefined) throw invalidFlag("--account", "a development key is never used on a live network");
    return this.fromVariable(keyVariable ?? USUAL_VARIABLE, isLocal);
  }

  /** The keys to try for a pause, in order. On a live network the guardian's comes first, unless a flag names a key. */
  *walletsForPause(end: { isLocal: boolean }): Generator<Wallet> {
    const isNamed = (this.args.keyVariable ?? this.args.account) !== undefined;
    const isChosen = end.isLocal || isNamed;
    if (!isChosen && (!this.isConfigured || this.environment.optional(GUARDIAN_VARIABLE) !== undefined)) {
      yield this.fromVariable(GUARDIAN_VARIABLE, false);
    }
    if (isChosen || this.isConfigured) yield this.wallet(end, "owner");
  }

  private fromVariable(variable: string, isLocal: boolean): Wallet {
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
