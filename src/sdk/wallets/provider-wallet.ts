import { toQuantity } from "ethers";

import type { Hex } from "../../amounts";
import { TransferError } from "../errors";
import { checkedAddress } from "../network";
import type { Rpc } from "../rpc";
import { accountsIn } from "./answers";
import type { TypedData, Wallet } from "./wallet-interface";

export interface Eip1193Provider {
  request(args: { method: string; params: unknown[] }): Promise<unknown>;
}

const DOMAIN_FIELDS = { name: "string", version: "string", chainId: "uint256", verifyingContract: "address" };

export function rpcOfEip1193(provider: Eip1193Provider): Rpc {
  return (async (method, params) => provider.request({ method, params })) as Rpc;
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

/** The wallet's accounts, in lower case. One that is locked or not connected yet is asked to connect. */
export async function connectAccounts(rpc: Rpc): Promise<string[]> {
  // Coinbase's wallet throws where others answer with no accounts.
  const connected = accountsIn(await rpc("eth_accounts", []).catch(() => []));
  return connected.length > 0 ? connected : accountsIn(await rpc("eth_requestAccounts", []));
}

/** The account that the caller named if the wallet has it, and otherwise the one that the wallet shows. */
export async function pickAccount(rpc: Rpc, sender?: Hex): Promise<Hex> {
  const accounts = await connectAccounts(rpc);
  const account = accounts.find((candidate) => candidate === sender?.toLowerCase()) ?? accounts[0];
  if (account === undefined) throw new TransferError("The wallet has no account to send from", "WALLET_FAILED");
  return checkedAddress(account, "signer");
}
