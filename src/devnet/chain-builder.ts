import { BrowserProvider, toQuantity } from "ethers";

import type { Creation } from "../deployment/creations";
import type { LocalChain } from "../simulator/local-chain";

/** Sets a local chain up through its development methods, as one unlocked account. */
export class ChainBuilder {
  readonly reader: BrowserProvider;

  constructor(
    private readonly chain: LocalChain,
    chainId: number,
    private readonly from: string,
  ) {
    this.reader = new BrowserProvider(chain.provider, chainId, { staticNetwork: true, cacheTimeout: -1 });
  }

  /** The chain mines it at once, and throws if it reverts. */
  async send({ to, data, valueRpc = 0n }: { to: string; data?: string; valueRpc?: bigint }): Promise<void> {
    // A fixed limit spares the estimate, which runs the transaction many times.
    const gas = toQuantity(8_000_000);
    await this.request("eth_sendTransaction", { from: this.from, to, data, value: toQuantity(valueRpc), gas });
  }

  /**
   * Puts a contract at a chosen address, with its constructor really run there: the init code stands in as the
   * account's code for one call, which yields the runtime code, and one transaction, which leaves the storage and logs.
   * Returns the block of that transaction.
   */
  async place(address: string, { initCode }: Creation): Promise<number> {
    await this.request("hardhat_setCode", address, initCode);
    const runtimeCode = await this.request("eth_call", { from: this.from, to: address }, "latest");
    await this.send({ to: address });
    await this.request("hardhat_setCode", address, runtimeCode);
    return Number(await this.request("eth_blockNumber"));
  }

  private request(method: string, ...params: unknown[]): Promise<unknown> {
    return this.chain.provider.request({ method, params });
  }
}
