export const GOLIATH_CHAIN_IDS = { mainnet: 327, testnet: 8901 } as const;

/** The gas that paying XCN to an address may take on Goliath when its account has to be created first. */
export const NEW_ACCOUNT_GAS = 800_000n;

/** What a transaction adds to its limit for that, since each call on the way to the payment keeps back 1/64. */
export const NEW_ACCOUNT_BUDGET = NEW_ACCOUNT_GAS + NEW_ACCOUNT_GAS / 16n;

const LAST_SYSTEM_ADDRESS = 750n;

/** Whether Goliath keeps an address for itself. Sending it XCN halts the whole transaction, at any depth. */
export function isSystemAddress(address: string): boolean {
  return BigInt(address) <= LAST_SYSTEM_ADDRESS;
}

/** An address with 12 leading zero bytes is the number of an account (0.0.N), and not the hash of a key. */
export function isAccountNumber(address: string): boolean {
  return BigInt(address) < 2n ** 64n;
}
