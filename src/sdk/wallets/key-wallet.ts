import type { Hex } from "../../amounts";
import type { EvmUnsignedTransaction } from "../builder/builder-types";
import { readGasPrice } from "../gas-price";
import type { NetworkChain } from "../network";
import type { Rpc } from "../rpc";
import type { SendTerms, Wallet } from "./wallet-interface";

type Fees = { gasPrice: bigint } | { maxFeePerGas: bigint; maxPriorityFeePerGas: bigint };

export interface Key extends Pick<Wallet, "sign"> {
  address: Hex;
  signTransaction(transaction: EvmUnsignedTransaction & SendTerms & Fees): Promise<string>;
}

/** A signer that can only sign, made to send through the network's node. */
export function keyWallet(key: Key, chain: NetworkChain, rpc: Rpc): Wallet {
  return {
    address: key.address,
    holdsKey: true,
    hasUser: false,
    rpc,
    async send(transaction, terms) {
      const { offerRpc, tipRpc } = await readGasPrice(rpc, chain.kind);
      const fees =
        tipRpc === undefined ? { gasPrice: offerRpc } : { maxFeePerGas: offerRpc, maxPriorityFeePerGas: tipRpc };
      return rpc("eth_sendRawTransaction", [await key.signTransaction({ ...transaction, ...terms, ...fees })]);
    },
    sign: key.sign,
  };
}
