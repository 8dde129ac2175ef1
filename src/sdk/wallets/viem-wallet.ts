import { type Hex, ValidationError } from "../../amounts";
import { checkedAddress, type NetworkChain } from "../network";
import type { Rpc } from "../rpc";
import { resultIn } from "./answers";
import { type Key, keyWallet } from "./key-wallet";
import { pickAccount, providerWallet } from "./provider-wallet";
import type { Wallet } from "./wallet-interface";

const NODE_TRANSPORTS = ["http", "webSocket", "ipc"];

interface ViemAccount extends Pick<Key, "signTransaction"> {
  address: string;
  type: "json-rpc" | "local" | "smart";
  nonceManager?: object;
  /** Set for a smart account that is a key's, under EIP-7702. */
  authorization?: object;
  signTypedData: Key["sign"];
}

/** Any viem client. The one that wagmi's `getConnectorClient` gives has an account, and no actions. */
export interface ViemClient {
  account?: ViemAccount;
  chain?: { id: number };
  transport: { type: string };
  request(args: { method: string; params: unknown[] }, options: object): Promise<unknown>;
  sendTransaction?(args: object): Promise<string>;
  signTypedData?(args: object): Promise<string>;
}

/** viem would repeat a request that failed, and so prompt the user, or send, up to four times. */
export function rpcOfClient(client: ViemClient): Rpc {
  return ((method, params) => client.request({ method, params }, { retryCount: 0 }).then(resultIn)) as Rpc;
}

export async function viemWallet(client: ViemClient, chain: NetworkChain, node: Rpc, sender?: Hex): Promise<Wallet> {
  const { account } = client;
  const rpc = rpcOfClient(client);
  const address = account ? checkedAddress(account.address, "signer") : await pickAccount(rpc, sender);
  if (!account || account.type === "json-rpc") {
    // After some errors viem's `sendTransaction` asks again as `wallet_sendTransaction`, and throws only the second answer.
    return { ...providerWallet(rpc, address), hasUser: !NODE_TRANSPORTS.includes(client.transport.type) };
  }
  const holdsKey = account.type === "local";

  if (client.sendTransaction && client.signTypedData) {
    const withActions = client as Required<ViemClient>;
    const on = client.chain?.id === chain.chainId ? client.chain : { id: chain.chainId };
    const takesNonce = holdsKey && !account.nonceManager;
    return {
      address,
      holdsKey,
      hasUser: false,
      isContract: !holdsKey && !account.authorization,
      rpc,
      send: (transaction, { gas, nonce }) =>
        withActions.sendTransaction({ ...transaction, account, gas, chain: on, ...(takesNonce && { nonce }) }),
      sign: (data) => withActions.signTypedData({ ...data, account }),
    };
  }
  if (!holdsKey) {
    const message = "signer: this client of a smart account has no sendTransaction. Pass one that has, or its provider";
    throw new ValidationError(message, "INVALID_ARGUMENT");
  }
  const key: Key = {
    address,
    sign: (data) => account.signTypedData(data),
    signTransaction: (transaction) => account.signTransaction(transaction),
  };
  return keyWallet(key, chain, node);
}
