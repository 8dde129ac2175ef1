import type { Provider, Signer } from "ethers";

import { type Hex, ValidationError } from "../../amounts";
import { fieldOf } from "../errors";
import type { NetworkChain } from "../network";
import type { Rpc } from "../rpc";
import { ethersWallet, rpcOfProvider } from "./ethers-wallet";
import { type Eip1193Provider, pickAccount, providerWallet, rpcOfEip1193 } from "./provider-wallet";
import { rpcOfClient, type ViemClient, viemWallet } from "./viem-wallet";
import type { Wallet } from "./wallet-interface";

function kindOf(signer: object): "ethers" | "viem" | "eip1193" {
  const has = (method: string): boolean => typeof fieldOf(signer, method) === "function";
  if (has("getAddress") && has("sendTransaction")) return "ethers";
  if (has("request")) return fieldOf(fieldOf(signer, "transport"), "type") ? "viem" : "eip1193";
  const problem = has("then") ? "it is a promise. Is an await missing? It must be" : "expected";
  const message = `signer: ${problem} an ethers signer, a viem wallet client or an EIP-1193 provider`;
  throw new ValidationError(message, "INVALID_ARGUMENT");
}

/** Adapts a signer to send on `chain`, whose node is `rpc`. `sender` picks among a wallet's accounts. */
export async function openWallet(signer: object, chain: NetworkChain, rpc: Rpc, sender?: Hex): Promise<Wallet> {
  const wallet = await adapt(signer, chain, rpc, sender);
  if (!sender || wallet.address === sender) return wallet;
  const message = `sender: the signer's account is ${wallet.address}, not ${sender}`;
  throw new ValidationError(message, "INVALID_ADDRESS", { field: "sender" });
}

async function adapt(signer: object, chain: NetworkChain, node: Rpc, sender?: Hex): Promise<Wallet> {
  const kind = kindOf(signer);
  if (kind === "ethers") return ethersWallet(signer as Signer, chain, node);
  if (kind === "viem") return viemWallet(signer as ViemClient, chain, node, sender);
  const rpc = rpcOfEip1193(signer as Eip1193Provider);
  return providerWallet(rpc, await pickAccount(rpc, sender));
}

/** The way to ask a signer's wallet a question, with no prompt. A bare key has none. */
export function rpcOfSigner(signer: object): Rpc | undefined {
  const kind = kindOf(signer);
  if (kind === "viem") return rpcOfClient(signer as ViemClient);
  if (kind === "eip1193") return rpcOfEip1193(signer as Eip1193Provider);
  const provider = fieldOf(signer, "provider") as Provider | null;
  return provider ? rpcOfProvider(provider) : undefined;
}
