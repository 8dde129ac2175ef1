/** Decimals of native XCN inside the EVM, where its smallest unit is the tinyxcn. */
export const XCN_EVM_DECIMALS = 8;

/** Decimals of native XCN over JSON-RPC, and in the bridge's calldata, events and API. */
export const XCN_RPC_DECIMALS = 18;

/** RPC units in one tinyxcn: 10^10. */
export const RPC_PER_TINYXCN: bigint = 10n ** BigInt(XCN_RPC_DECIMALS - XCN_EVM_DECIMALS);

/** Decimals of every chain's coin over JSON-RPC. */
export const COIN_DECIMALS = 18;

/** Decimals of a gas price that is written in gwei. */
export const GWEI_DECIMALS = 9;
