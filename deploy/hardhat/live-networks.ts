import { extendProvider } from "hardhat/config";
import { ProviderWrapper } from "hardhat/plugins";
import type { EIP1193Provider, HttpNetworkUserConfig, RequestArguments } from "hardhat/types";

import { isNetworkName, type NetworkName, NETWORKS } from "../../src/deployment/networks";
import { OneLineError } from "../../src/plugin/one-line-error";
import { environment, ifUsable } from "./workspace";

/** Hardhat wants a URL for every network. This one is never asked: `SettingsGuard` names the missing variable first. */
const UNSET_URL = "http://127.0.0.1:0";

/** Goliath's explorers are Blockscout, which has Etherscan's API and takes any key. */
const EXPLORER_APIS: Partial<Record<NetworkName, string>> = {
  goliath: "https://explorer.goliath.net/api",
  goliathTestnet: "https://testnet.explorer.goliath.net/api",
};

const ACCOUNT_METHODS = /^(eth_(accounts|requestAccounts|sendTransaction|sign.*)|personal_sign)$/;

function networkConfig(name: NetworkName): HttpNetworkUserConfig {
  const key = ifUsable(() => environment.deployerKey());
  const apiUrl = EXPLORER_APIS[name];
  const apiKey = apiUrl === undefined ? ifUsable(() => environment.optional("ETHERSCAN_API_KEY")) : undefined;
  return {
    chainId: NETWORKS[name].chainId,
    url: ifUsable(() => environment.rpcUrl(NETWORKS[name])) ?? UNSET_URL,
    accounts: key === undefined ? [] : [key],
    verify: { etherscan: { apiUrl, apiKey } },
  };
}

export const networks = Object.fromEntries(Object.values(NETWORKS).map(({ name }) => [name, networkConfig(name)]));

class SettingsGuard extends ProviderWrapper {
  constructor(
    provider: EIP1193Provider,
    private readonly network: NetworkName,
  ) {
    super(provider);
  }

  async request(args: RequestArguments): Promise<unknown> {
    const { url, accounts } = networks[this.network] ?? {};
    try {
      if (url === UNSET_URL) environment.rpcUrl(NETWORKS[this.network]);
      if (ACCOUNT_METHODS.test(args.method) && (accounts as string[]).length === 0) environment.deployerKey();
    } catch (error) {
      throw new OneLineError((error as Error).message);
    }
    return this._wrappedProvider.request(args);
  }
}

extendProvider((provider, _config, name) => (isNetworkName(name) ? new SettingsGuard(provider, name) : provider));
