import { toQuantity } from "ethers";

import type { Hex } from "../../amounts";
import { TransferError } from "../errors";
import { checkedAddress } from "../network";
import type { Rpc } from "../rpc";
import { accountsIn, resultIn } from "./answers";
import { hasCode, lacksMethod } from "./refusals";
import type { TypedData, Wallet } from "./wallet-interface";

export interface Eip1193Provider {
  request(args: { method: string; params: unknown[] }): Promise<unknown>;
}

/** What Coinbase's wallet throws before it is connected, where others answer with no accounts. */
const UNAUTHORIZED = 4100;

const DOMAIN_FIELDS = { name: "string", version: "string", chainId: "uint256", verifyingContract: "address" };

export function rpcOfEip1193(provider: Eip1193Provider): Rpc {
  return (async (method, params) => resultIn(await provider.request({ method, params }))) as Rpc;
}

/** A wallet that is asked in JSON-RPC, for one of its accounts. */
export function providerWallet(rpc: Rpc, from: Hex): Wallet {
  return {
    address: from,
    holdsKey: false,
    hasUser: true,
    rpc,
    send: ({ to, data, value, chainId }, { gas }) => {
      const quantities = { value: toQuantity(value), gas: toQuantity(gas), chainId: toQuantity(chainId) };
      return rpc("eth_sendTransaction", [{ from, to, data, ...quantities }]);
    },
    sign: async (data) => String(await rpc("eth_signTypedData_v4", [from, JSON.stringify(withDomainType(data))])),
  };
}

/** Over JSON-RPC the domain's type must be spelled out. */
function withDomainType(data: TypedData): TypedData {
  const fields = Object.entries(DOMAIN_FIELDS).filter(([name]) => name in data.domain);
  return { ...data, types: { EIP712Domain: fields.map(([name, type]) => ({ name, type })), ...data.types } };
}

/** The wallet's accounts, in lower case. Undefined for an embedded wallet that lists none, and has only the one. */
export async function listAccounts(rpc: Rpc, method = "eth_accounts"): Promise<string[] | undefined> {
  try {
    return accountsIn(await rpc(method, []));
  } catch (error) {
    if (hasCode(error, [UNAUTHORIZED])) return [];
    if (lacksMethod(error)) return undefined;
    throw error;
  }
}

/** The same, but a wallet that is locked or not connected yet is asked to connect. */
export async function connectAccounts(rpc: Rpc): Promise<string[] | undefined> {
  const connected = await listAccounts(rpc);
  return connected?.length ? connected : ((await listAccounts(rpc, "eth_requestAccounts")) ?? connected);
}

/** The account that the caller named if the wallet has it, and otherwise the one that the wallet shows. */
export async function pickAccount(rpc: Rpc, sender?: Hex): Promise<Hex> {
  const accounts = await connectAccounts(rpc);
  const account = !accounts || accounts.includes(String(sender).toLowerCase()) ? sender : accounts[0];
  if (account !== undefined) return checkedAddress(account, "signer");
  throw new TransferError(
    `The wallet names no account to send from${accounts ? "" : ". Pass sender"}`,
    "WALLET_FAILED",
  );
}
