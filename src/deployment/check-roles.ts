import { computeAddress, HDNodeWallet, toBeHex, ZeroAddress } from "ethers";

import { DeploymentError } from "./deployment-error";
import { HARDHAT_PHRASE, ROLE_KEYS, USER_KEYS } from "./development-keys";
import type { ChainParameters } from "./parameters";

/** The default phrases of Hardhat and Anvil, Ganache and Truffle, and BIP-39's first test vector. */
const PUBLIC_PHRASES = [
  HARDHAT_PHRASE,
  "myth like bonus scare over problem client lizard pioneer submit female collect",
  "candy maple cake sugar pudding cream honey rich smooth crumble sweet treat",
  `${"abandon ".repeat(11)}about`,
];
const ACCOUNTS_PER_PHRASE = 20;

/** Goliath reserves the accounts up to this number. Above it, an address of mostly zeros can be a real account. */
const LAST_SYSTEM_ACCOUNT = 1000n;

let wellKnownAddresses: Set<string> | undefined;

function deriveWellKnownAddresses(): Set<string> {
  const upTo = (length: number): number[] => Array.from({ length }, (_, index) => index);
  const fromPhrases = PUBLIC_PHRASES.flatMap((phrase) => {
    const parent = HDNodeWallet.fromPhrase(phrase, "", "m/44'/60'/0'/0");
    return upTo(ACCOUNTS_PER_PHRASE).map((index) => parent.deriveChild(index).address);
  });
  // Keys that people type: 1, 2, 3, and 0x1111..., 0x2222...
  const typed = upTo(14).flatMap((index) => [toBeHex(index + 1, 32), `0x${(index + 1).toString(16).repeat(64)}`]);
  const keys = [...typed, ...USER_KEYS, ...Object.values(ROLE_KEYS)];
  return new Set([...fromPhrases, ...keys.map((key) => computeAddress(key))]);
}

function isPlaceholder(address: string): boolean {
  const digits = address.slice(2).toLowerCase();
  return BigInt(address) <= LAST_SYSTEM_ACCOUNT || /^(.{1,10})\1+$|^0*(dead|beef)+0*$|^0?123456789/.test(digits);
}

/** Why an account must never guard real funds, or undefined. */
export function whyUnsafe(address: string): string | undefined {
  if (isPlaceholder(address)) return "looks like a placeholder";
  wellKnownAddresses ??= deriveWellKnownAddresses();
  return wellKnownAddresses.has(address) ? "belongs to a development key that everybody knows" : undefined;
}

export function checkLiveAccount(source: string, address: string): void {
  const problem = whyUnsafe(address);
  if (problem) throw new DeploymentError(`${source}: ${address} ${problem}`);
}

/** Refuses roles that must never guard real funds. `source` names the file; `deployer` is absent if the owner runs. */
export function checkLiveRoles(parameters: ChainParameters, source: string, deployer: string | undefined): void {
  const { owner, guardian, treasury, attesters } = parameters;
  const roles = Object.entries({ owner, guardian, treasury })
    .concat(attesters.map((attester) => ["attesters", attester]))
    .filter(([, address]) => address !== ZeroAddress);
  const problems = roles.flatMap(([role, address]) => {
    const keepsPower = address === deployer && owner !== deployer;
    const problem = keepsPower ? "is the deployer, which must end with no power" : whyUnsafe(address);
    return problem === undefined ? [] : `${role}: ${address} ${problem}`;
  });
  if (problems.length > 0) throw new DeploymentError(`${source}: ${problems.join("; ")}`);
}
