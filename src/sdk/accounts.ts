import type { Hex } from "../amounts";
import { leanInterface } from "./lean-interface";
import { readQuantity, type Rpc } from "./rpc";

/** The code of a key that has delegated under EIP-7702. */
const DELEGATION = /^0xef0100[\da-f]{40}$/i;

/** A key, delegated or not, owns its address on every chain. A contract does so only where it is deployed. */
export type AccountKind = "key" | "delegated-key" | "contract";

/** A smart account that is not deployed yet looks like a key. */
export async function readAccountKind(rpc: Rpc, account: Hex): Promise<AccountKind> {
  const code = (await rpc<string>("eth_getCode", [account, "latest"])) ?? "0x";
  if (code === "0x") return "key";
  return DELEGATION.test(code) ? "delegated-key" : "contract";
}

/** The balance of a token, or of the coin for the zero address. */
export function readBalance(rpc: Rpc, token: Hex, account: Hex, block = "latest"): Promise<bigint> {
  if (BigInt(token) === 0n) return readQuantity(rpc, "eth_getBalance", account, block);
  return readToken(rpc, token, "balanceOf", [account], block);
}

export function readAllowance(rpc: Rpc, token: Hex, owner: Hex, spender: Hex, block = "latest"): Promise<bigint> {
  return readToken(rpc, token, "allowance", [owner, spender], block);
}

function readToken(rpc: Rpc, token: Hex, method: string, args: unknown[], block: string): Promise<bigint> {
  return readQuantity(rpc, "eth_call", { to: token, data: leanInterface().encodeFunctionData(method, args) }, block);
}
