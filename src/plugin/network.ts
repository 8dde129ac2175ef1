import { extendProvider } from "hardhat/config";
import { HARDHAT_NETWORK_NAME } from "hardhat/plugins";
import type { HardhatNetworkConfig } from "hardhat/types";

import { GoliathProvider } from "../simulator/goliath-provider";
import { DEFAULT_SETTINGS, type GoliathSettings } from "../simulator/settings";
import "./network-config";

function settingsOf({ chainId, gas, blockGasLimit, goliath }: HardhatNetworkConfig): GoliathSettings {
  const gasCap = BigInt(Math.min(Number(DEFAULT_SETTINGS.gasCap), blockGasLimit));
  return {
    chainId,
    gasPriceTinyxcn: BigInt(goliath.gasPriceTinyxcn),
    strict: goliath.strict,
    gasCap,
    defaultGas: gas === "auto" ? gasCap : BigInt(gas),
  };
}

extendProvider((provider, { networks: { hardhat } }, networkName) =>
  networkName === HARDHAT_NETWORK_NAME && hardhat.goliath.enabled
    ? new GoliathProvider(provider, settingsOf(hardhat))
    : provider,
);
