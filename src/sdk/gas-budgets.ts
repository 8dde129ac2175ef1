// Gas for calls that cannot be estimated yet, as a transfer cannot before its approval. A test holds them to the contracts.

/** What an approval uses. Mainnet's USDC, which is behind a proxy, takes about 56,000. */
export const APPROVAL_GAS = 60_000n;

/** The limits of a transfer, with the margin. */
export const TOKEN_TRANSFER_GAS = 160_000n;
export const COIN_TRANSFER_GAS = 120_000n;

/** A payment to a key, as the public bridge's wallet is. */
export const PLAIN_TRANSFER_GAS = 21_000n;
