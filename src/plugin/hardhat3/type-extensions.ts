import type { GoliathUserConfig } from "../goliath-config";
import type { XcnLintUserConfig } from "../lint-settings";
import type { XcnHelpers } from "./helpers";

declare module "hardhat/types/config" {
  interface HardhatUserConfig {
    xcnLint?: XcnLintUserConfig;
  }
  interface EdrNetworkUserConfig {
    goliath?: GoliathUserConfig;
  }
}

declare module "hardhat/types/network" {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- an augmentation must repeat the type's parameter
  interface NetworkConnection<ChainTypeT> {
    xcn: XcnHelpers;
  }
}
