import { extendEnvironment } from "hardhat/config";

import { rpcOf } from "../simulator/json-rpc";
import { atGoliathsPrice, offersNothing } from "./zero-offer";

// What `extendProvider` adds lies under Hardhat's signer, where the offer can no longer be changed.
extendEnvironment(({ config, network: { provider } }) => {
  if (!("ignition" in config)) return;
  const { goliath, chainId } = config.networks.hardhat;
  const request = provider.request.bind(provider);
  provider.request = (args) => {
    const { method, params } = args;
    if (!offersNothing(method, params)) return request(args);
    const priced = atGoliathsPrice(rpcOf({ request }), params, goliath.enabled ? [chainId] : []);
    return priced.then((changed) => request({ ...args, params: changed }));
  };
});
