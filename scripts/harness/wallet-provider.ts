import { BrowserProvider, type Eip1193Provider, type TransactionRequest } from "ethers";

import { withGasMargin } from "../../src/sdk/gas-margin";

/**
 * An ethers provider for a chain in this process, which caches nothing and adds to each estimate as a wallet does. A
 * bare estimate is too low for a call that stores the time, if it was made in the second that is stored already.
 */
export class WalletProvider extends BrowserProvider {
  constructor(node: Eip1193Provider, chainId: number) {
    super(node, chainId, { cacheTimeout: -1, staticNetwork: true });
  }

  override async estimateGas(transaction: TransactionRequest): Promise<bigint> {
    return withGasMargin(await super.estimateGas(transaction));
  }
}
