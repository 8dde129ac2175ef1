import type { JsonRpcApiProvider, JsonRpcSigner, Provider, Signer } from "ethers";

import { checkedAddress, type NetworkChain } from "../network";
import type { Rpc } from "../rpc";
import { type Key, keyWallet } from "./key-wallet";
import type { Wallet } from "./wallet-interface";

export async function ethersWallet(signer: Signer, chain: NetworkChain, rpc: Rpc): Promise<Wallet> {
  const { provider } = signer;
  const address = checkedAddress(await signer.getAddress(), "signer");
  const sign: Wallet["sign"] = ({ domain, types, message }) => signer.signTypedData(domain, types, message);
  if (!provider) {
    const signTransaction: Key["signTransaction"] = ({ gas, ...transaction }) =>
      signer.signTransaction({ ...transaction, gasLimit: gas, type: "gasPrice" in transaction ? 0 : 2 });
    return keyWallet({ address, sign, signTransaction }, chain, rpc);
  }
  return {
    address,
    holdsKey: !isRemote(signer),
    // Only a provider that speaks to a node has a connection.
    hasUser: isRemote(signer) && !("_getConnection" in provider),
    rpc: rpcOfProvider(provider),
    async send(transaction, { gas: gasLimit, nonce }) {
      // The checked form waits for the transaction, and so can throw after it has gone, or wait for ever for a Safe.
      if (isRemote(signer)) return signer.sendUncheckedTransaction({ ...transaction, gasLimit });
      // ethers keeps an answer for 250 ms, so after a quick approval it would use the same nonce again.
      return (await signer.sendTransaction({ ...transaction, gasLimit, nonce })).hash;
    },
    sign,
  };
}

function isRemote(signer: Signer): signer is JsonRpcSigner {
  return "sendUncheckedTransaction" in signer;
}

/** Some providers, such as a `FallbackProvider`, have no `send`. They answer only what identifies their chain. */
export function rpcOfProvider(provider: Provider): Rpc {
  const read = async (method: string, params: unknown[]): Promise<unknown> => {
    if ("send" in provider) return (provider as JsonRpcApiProvider).send(method, params);
    if (method === "eth_chainId") return (await provider.getNetwork()).chainId;
    if (method === "eth_blockNumber") return provider.getBlockNumber();
    return method === "eth_getBlockByNumber" ? provider.getBlock(Number(params[0])) : null;
  };
  return read as Rpc;
}
