import { id } from "ethers";

export const DEVELOPMENT_ROLES = ["owner", "guardian", "treasury", "attester", "submitter"] as const;
export type DevelopmentRole = (typeof DEVELOPMENT_ROLES)[number];

/** The default phrase of Hardhat and Anvil. */
export const HARDHAT_PHRASE = `${"test ".repeat(11)}junk`;

function developmentKey(label: string): string {
  return id(`goliath-bridge development key: ${label}`);
}

/** The private keys of a local bridge's roles. Anyone can work them out, so a live deployment refuses them. */
export const ROLE_KEYS = Object.fromEntries(DEVELOPMENT_ROLES.map((role) => [role, developmentKey(role)])) as Readonly<
  Record<DevelopmentRole, string>
>;

/** The private keys of a local bridge's users. */
export const USER_KEYS: readonly string[] = Array.from({ length: 6 }, (_, index) => developmentKey(`user ${index}`));
