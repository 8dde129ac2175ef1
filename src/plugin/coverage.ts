import { ProviderWrapper } from "hardhat/plugins";
import type { EIP1193Provider, HardhatNetworkConfig, RequestArguments } from "hardhat/types";

import { isObject, toQuantity } from "../simulator/json-rpc";

/** The block gas limit by which Hardhat, too, knows that solidity-coverage has configured the network. */
const COVERAGE_BLOCK_GAS_LIMIT = 0x1fffffffffffff;

export function isCoverageNetwork(network: HardhatNetworkConfig): boolean {
  return network.blockGasLimit === COVERAGE_BLOCK_GAS_LIMIT;
}

/**
 * solidity-coverage gives every send a gas limit of 2^40 and a price of 1 wei. On Goliath the one costs more than an
 * account holds and the other is too low, so this takes them off again and the relay's defaults apply.
 */
export class CoverageProvider extends ProviderWrapper {
  constructor(
    provider: EIP1193Provider,
    private readonly network: HardhatNetworkConfig,
  ) {
    super(provider);
  }

  request(args: RequestArguments): Promise<unknown> {
    const [transaction] = args.method === "eth_sendTransaction" ? this._getParams<unknown[]>(args) : [];
    if (!isObject(transaction)) return this._wrappedProvider.request(args);
    const chosen = { ...transaction };
    for (const field of ["gas", "gasPrice"] as const) {
      const imposed = this.network[field];
      if (imposed !== "auto" && chosen[field] === toQuantity(imposed)) delete chosen[field];
    }
    return this._wrappedProvider.request({ ...args, params: [chosen] });
  }
}
