import { toQuantity, TypedDataEncoder } from "ethers";

import { type Hex, isSameAddress, ValidationError } from "../../amounts";
import { fieldOf, TransferError } from "../errors";
import { checkedAddress, type NetworkChain } from "../network";
import type { Rpc } from "../rpc";
import { ethersWallet } from "./ethers-wallet";
import type { TransferSigner } from "./transfer-types";
import type { Wallet } from "./wallet-interface";

interface Eip1193Provider {
  request(args: { method: string; params: unknown[] }): Promise<unknown>;
}

interface ViemClient extends Eip1193Provider {
  account?: { address: string };
  chain?: object;
  sendTransaction(args: object): Promise<string>;
  signTypedData(args: object): Promise<string>;
}

/** Adapts a signer to send on `chain`, whose node is `rpc`. `sender` picks among a wallet's accounts. */
export async function openWallet(signer: TransferSigner, chain: NetworkChain, rpc: Rpc, sender?: Hex): Promise<Wallet> {
  const has = (method: string): boolean => typeof fieldOf(signer, method) === "function";
  let wallet: Wallet;
  if (has("getAddress") && has("sendTransaction")) wallet = await ethersWallet(signer, chain, rpc);
  else if (has("request") && has("writeContract")) wallet = await viemWallet(signer as ViemClient, sender);
  else if (has("request")) wallet = await eip1193Wallet(signer as Eip1193Provider, sender);
  else {
    const message = "signer: expected an ethers signer, a viem wallet client or an EIP-1193 provider";
    throw new ValidationError(message, "INVALID_ARGUMENT");
  }
  if (!sender || wallet.address === sender) return wallet;
  const message = `sender: the signer's account is ${wallet.address}, not ${sender}`;
  throw new ValidationError(message, "INVALID_ADDRESS", { field: "sender" });
}

async function viemWallet(client: ViemClient, sender?: Hex): Promise<Wallet> {
  const rpc = rpcOf(client);
  const address = client.account ? checkedAddress(client.account.address, "signer") : await pickAccount(rpc, sender);
  const account = client.account ?? address;
  return {
    address,
    rpc,
    // viem refuses to send once the wallet has left this chain. It reads only the id of a client that has none.
    send: (transaction, gas) =>
      client.sendTransaction({ ...transaction, gas, account, chain: client.chain ?? { id: transaction.chainId } }),
    sign: (data) => client.signTypedData({ ...data, account }),
  };
}

async function eip1193Wallet(provider: Eip1193Provider, sender?: Hex): Promise<Wallet> {
  const rpc = rpcOf(provider);
  const from = await pickAccount(rpc, sender);
  const ask = async (method: string, ...params: unknown[]): Promise<string> => String(await rpc(method, params));
  return {
    address: from,
    rpc,
    send: ({ to, data, value, chainId }, gas) => {
      const quantities = { value: toQuantity(value), gas: toQuantity(gas), chainId: toQuantity(chainId) };
      return ask("eth_sendTransaction", { from, to, data, ...quantities });
    },
    sign: ({ domain, types, message }) =>
      ask("eth_signTypedData_v4", from, JSON.stringify(TypedDataEncoder.getPayload(domain, types, message))),
  };
}

function rpcOf(provider: Eip1193Provider): Rpc {
  return <Result>(method: string, params: unknown[]) => provider.request({ method, params }) as Promise<Result | null>;
}

async function pickAccount(rpc: Rpc, sender?: Hex): Promise<Hex> {
  let accounts = await rpc<string[]>("eth_accounts", []);
  if (!accounts?.length) accounts = await rpc<string[]>("eth_requestAccounts", []);
  const account = accounts?.find((candidate) => isSameAddress(candidate, sender)) ?? accounts?.[0];
  if (account === undefined) throw new TransferError("The wallet has no account to send from", "WALLET_FAILED");
  return checkedAddress(account, "signer");
}
