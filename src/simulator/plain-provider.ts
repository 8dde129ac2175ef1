import { EventEmitter } from "node:events";

import { getBlockReceipts } from "./block-receipts";
import type { EvmProvider } from "./engine";
import { isObject, type JsonObject, type Rpc, rpcOf, toQuantity } from "./json-rpc";
import { minedTransactionHash } from "./relay-errors";

/** Ethereum's cap on a transaction (EIP-7825). The EVM's own default, a whole block, would mine one send at a time. */
const DEFAULT_GAS = toQuantity(2 ** 24);

/** A call or an unsigned transaction with its calldata under one name. Given both, Hardhat's EVM refuses it. */
function withInputAsData({ input, ...fields }: JsonObject): JsonObject {
  return input == null ? fields : { ...fields, data: input };
}

/** Makes a Hardhat EVM answer as an ordinary node does, where the two differ. */
export class PlainProvider extends EventEmitter implements EvmProvider {
  private readonly evm: Rpc;

  constructor(readonly _wrapped: EvmProvider) {
    super();
    this.evm = rpcOf(_wrapped);
    for (const event of ["notification", "message"]) _wrapped.on(event, (data: unknown) => this.emit(event, data));
  }

  async request(args: { method: string; params?: unknown }): Promise<unknown> {
    const [first, ...rest] = Array.isArray(args.params) ? (args.params as unknown[]) : [];
    switch (args.method) {
      case "eth_sendRawTransaction":
        return this._wrapped.request(args).catch((error: unknown) => {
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
        return this._wrapped.request(args);
    }
  }
}
