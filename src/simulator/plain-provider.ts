import { ProviderWrapper } from "hardhat/plugins";
import type { RequestArguments } from "hardhat/types";

import { getBlockReceipts } from "./block-receipts";
import { isObject, type JsonObject, rpcOf, toQuantity } from "./json-rpc";
import { minedTransactionHash } from "./relay-errors";

/** Ethereum's cap on a transaction (EIP-7825). The EVM's own default, a whole block, would mine one send at a time. */
const DEFAULT_GAS = toQuantity(2 ** 24);

/** A call or an unsigned transaction with its calldata under one name. Given both, Hardhat's EVM refuses it. */
function withInputAsData({ input, ...fields }: JsonObject): JsonObject {
  return input == null ? fields : { ...fields, data: input };
}

/** Makes a Hardhat EVM answer as an ordinary node does, where the two differ. */
export class PlainProvider extends ProviderWrapper {
  private readonly evm = rpcOf(this._wrappedProvider);

  async request(args: RequestArguments): Promise<unknown> {
    const [first, ...rest] = this._getParams<unknown[]>(args);
    switch (args.method) {
      case "eth_sendRawTransaction":
        return this._wrappedProvider.request(args).catch((error: unknown) => {
          const hash = minedTransactionHash(error);
          if (hash === undefined) throw error;
          return hash;
        });
      case "eth_sendTransaction":
        return this.evm(
          args.method,
          isObject(first) ? { ...withInputAsData(first), gas: first.gas ?? DEFAULT_GAS } : first,
        );
      case "eth_call":
      case "eth_estimateGas":
      case "debug_traceCall":
        return this.evm(args.method, isObject(first) ? withInputAsData(first) : first, ...rest);
      case "eth_getBlockReceipts":
        return getBlockReceipts(this.evm, first);
      default:
        return this._wrappedProvider.request(args);
    }
  }
}
