import { formatAmount } from "./format";
import { invalidAmount, toAmount } from "./integers";
import { parseAmount } from "./parse";
import { RPC_PER_TINYXCN, XCN_EVM_DECIMALS, XCN_RPC_DECIMALS } from "./units";

// The tag exists only in types. It is a string key, not a unique symbol, so that the ESM and CommonJS typings agree.

/** Native XCN as the EVM counts it, with 8 decimals: `msg.value`, and arguments named `...Tinyxcn`. */
export type Tinyxcn = bigint & { readonly __xcnUnit: "tinyxcn" };

/** Native XCN as JSON-RPC counts it, with 18 decimals: a transaction's `value`, and `getBalance`. */
export type RpcAmount = bigint & { readonly __xcnUnit: "rpc" };

/** Tinyxcn, or an integer with no unit, such as ethers returns. Never an `RpcAmount`. */
export type TinyxcnLike = (bigint & { readonly __xcnUnit?: "tinyxcn" }) | number | string;

/** An RPC amount, or an integer with no unit, such as ethers returns. Never `Tinyxcn`. */
export type RpcAmountLike = (bigint & { readonly __xcnUnit?: "rpc" }) | number | string;

/** Declares that an integer counts tinyxcn. It converts nothing. */
export function asTinyxcn(amountTinyxcn: TinyxcnLike): Tinyxcn {
  return toAmount(amountTinyxcn) as Tinyxcn;
}

/** Declares that an integer counts RPC units. It converts nothing. */
export function asRpcAmount(amountRpc: RpcAmountLike): RpcAmount {
  return toAmount(amountRpc) as RpcAmount;
}

export function tinyxcnToRpcAmount(amountTinyxcn: TinyxcnLike): RpcAmount {
  return asRpcAmount(toAmount(amountTinyxcn) * RPC_PER_TINYXCN);
}

/** Rounds down to whole tinyxcn. */
export function rpcAmountToTinyxcn(amountRpc: RpcAmountLike): Tinyxcn {
  return asTinyxcn(toAmount(amountRpc) / RPC_PER_TINYXCN);
}

/** @throws ValidationError `INVALID_AMOUNT` when the amount is not a whole number of tinyxcn. */
export function rpcAmountToTinyxcnExact(amountRpc: RpcAmountLike): Tinyxcn {
  const dustRpc = toAmount(amountRpc) % RPC_PER_TINYXCN;
  if (dustRpc !== 0n) throw invalidAmount(amountRpc, `${dustRpc} of it is dust, under one tinyxcn`);
  return rpcAmountToTinyxcn(amountRpc);
}

/** Reads XCN as a transaction's `value`. Like `parseEther` it takes 18 decimals; `parseTinyxcn` refuses dust. */
export function parseXcnForRpc(xcn: string): RpcAmount {
  return parseAmount(xcn, XCN_RPC_DECIMALS) as RpcAmount;
}

/** Reads XCN as the amount that a contract sees. */
export function parseTinyxcn(xcn: string): Tinyxcn {
  return parseAmount(xcn, XCN_EVM_DECIMALS) as Tinyxcn;
}

/** Writes tinyxcn as XCN: `150000000n` gives `"1.5"`. */
export function formatTinyxcn(amountTinyxcn: TinyxcnLike): string {
  return formatAmount(amountTinyxcn, XCN_EVM_DECIMALS);
}

/** Writes an RPC amount as XCN: `1500000000000000000n` gives `"1.5"`. */
export function formatRpcAmount(amountRpc: RpcAmountLike): string {
  return formatAmount(amountRpc, XCN_RPC_DECIMALS);
}
