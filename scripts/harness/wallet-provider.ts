import { BrowserProvider, type Eip1193Provider, type JsonRpcApiProvider } from "ethers";

import { withGasMargin } from "../../src/sdk/gas-margin";

/**
 * Has a provider add to each estimate, as a wallet does. A bare estimate is too low for a call that stores the time, such
 * as a delivery, if it was made in the second that is stored already.
 */
export function withWalletMargin<Provider extends JsonRpcApiProvider>(provider: Provider): Provider {
  const estimateGas = provider.estimateGas.bind(provider);
  provider.estimateGas = async (transaction): Promise<bigint> => withGasMargin(await estimateGas(transaction));
  return provider;
}

/** Such a provider for a chain in this process. It caches nothing. */
export function walletProvider(node: Eip1193Provider, chainId?: number): BrowserProvider {
  return withWalletMargin(new BrowserProvider(node, chainId, { cacheTimeout: -1, staticNetwork: true }));
}
