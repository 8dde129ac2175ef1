import { RPC_PER_TINYXCN } from "../amounts/units";
import { toQuantity } from "./json-rpc";
import { rpcError } from "./relay-errors";

/** What an amount given over RPC comes to in the ledger: dust is dropped, and an amount that is only dust is refused. */
export function ledgerTinyxcn(valueRpc: bigint): bigint {
  if (valueRpc > 0n && valueRpc < RPC_PER_TINYXCN) {
    // The relay's own words, which apps match on.
    throw rpcError("invalidParams", "Value can't be non-zero and less than 10_000_000_000 wei which is 1 tinybar");
  }
  return valueRpc / RPC_PER_TINYXCN;
}

/** What a simulation takes a value for. The relay rounds lone dust up here, so a call can pass where the send fails. */
export function simulatedTinyxcn(valueRpc: bigint): bigint {
  return valueRpc > 0n && valueRpc < RPC_PER_TINYXCN ? 1n : valueRpc / RPC_PER_TINYXCN;
}

/** Turns a quantity that the EVM gave in tinyxcn into the one that a client sees. */
export function toRpcQuantity(quantityTinyxcn: string | bigint): string {
  return toQuantity(BigInt(quantityTinyxcn) * RPC_PER_TINYXCN);
}
