import type { JsonRpcApiProvider, JsonRpcSigner, Provider, Signer } from "ethers";

import { checkedAddress, type NetworkChain } from "../network";
import { readQuantity, type Rpc } from "../rpc";
import { RpcProvider } from "../rpc-provider";
import type { Wallet } from "./wallet-interface";

export async function ethersWallet(given: object, chain: NetworkChain, rpc: Rpc): Promise<Wallet> {
  const { provider } = given as Signer;
  const signer = provider ? (given as Signer) : (given as Signer).connect(new RpcProvider(rpc, chain.chainId));
  const address = checkedAddress(await signer.getAddress(), "signer");

  // ethers keeps an answer for 250 ms, so after a quick approval it would use the same nonce again.
  const nextNonce = async (): Promise<number> =>
    Math.max(
      await signer.getNonce("pending"),
      Number(await readQuantity(rpc, "eth_getTransactionCount", address, "pending")),
    );

  return {
    address,
    rpc: provider ? rpcOf(provider) : rpc,
    async send(transaction, gasLimit) {
      // A browser's wallet picks its own nonce. The checked form can throw after the transaction has gone.
      if (isRemote(signer)) return signer.sendUncheckedTransaction({ ...transaction, gasLimit });
      return (await signer.sendTransaction({ ...transaction, gasLimit, nonce: await nextNonce() })).hash;
    },
    sign: ({ domain, types, message }) => signer.signTypedData(domain, types, message),
  };
}

function isRemote(signer: Signer): signer is JsonRpcSigner {
  return "sendUncheckedTransaction" in signer;
}

/** The three reads that identify a wallet's chain. Some providers, such as a `FallbackProvider`, have no `send`. */
function rpcOf(provider: Provider): Rpc {
  const read = async (method: string, params: unknown[]): Promise<unknown> => {
    if ("send" in provider) return (provider as JsonRpcApiProvider).send(method, params);
    if (method === "eth_chainId") return Number((await provider.getNetwork()).chainId);
    return method === "eth_blockNumber" ? provider.getBlockNumber() : provider.getBlock(Number(params[0]));
  };
  return read as Rpc;
}
