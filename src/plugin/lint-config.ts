import { extendConfig } from "hardhat/config";
import { HardhatPluginError } from "hardhat/plugins";

import { resolveXcnLintConfig, type XcnLintConfig, type XcnLintUserConfig } from "./lint-settings";

export type { XcnLintConfig, XcnLintUserConfig };

declare module "hardhat/types/config" {
  interface HardhatUserConfig {
    xcnLint?: XcnLintUserConfig;
  }
  interface HardhatConfig {
    xcnLint: XcnLintConfig;
  }
}

extendConfig((config, userConfig) => {
  config.xcnLint = resolveXcnLintConfig(userConfig.xcnLint, (problem) => {
    throw new HardhatPluginError("goliath-bridge", `Invalid Hardhat config: ${problem}`);
  });
});
