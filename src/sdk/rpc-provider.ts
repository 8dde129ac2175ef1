import { JsonRpcApiProvider, type JsonRpcPayload, type JsonRpcResult, Network } from "ethers";

import type { Rpc } from "./rpc";

/** Our client as an ethers provider. It holds no socket or timer, so it needs no closing. */
export class RpcProvider extends JsonRpcApiProvider {
  constructor(
    private readonly rpc: Rpc,
    chainId: number,
  ) {
    // Not `Network.from`, which for some chains adds a public gas oracle.
    const network = new Network("bridge", chainId);
    super(network, { staticNetwork: network, batchMaxCount: 1, cacheTimeout: -1 });
    this._start();
  }

  override async _send(payload: JsonRpcPayload | JsonRpcPayload[]): Promise<JsonRpcResult[]> {
    const { id, method, params } = payload as JsonRpcPayload;
    return [{ id, result: await this.rpc(method, params as unknown[]) }];
  }
}
