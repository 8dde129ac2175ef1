// Hardhat 3's module, which this workspace lacks. This file is not published, so a user's compiler sees the real one.
declare module "hardhat/types/plugins" {
  export interface HardhatPlugin {
    id: string;
    npmPackage: string;
    hookHandlers: Record<string, () => Promise<{ default: () => Promise<object> }>>;
    tasks: object[];
  }
}

declare module "hardhat/types/network" {}
