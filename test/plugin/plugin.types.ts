// What the plugin's types accept and refuse. types.test.ts compiles this; nothing runs it.
import { expect } from "chai";
import type { HardhatUserConfig } from "hardhat/config";

import { creditXcn } from "../../src/plugin";

declare const vault: { getAddress(): Promise<string> };

export const config: HardhatUserConfig = {
  networks: { hardhat: { chainId: 8901, goliath: { gasPriceTinyxcn: 49n, strict: true } } },
};

// @ts-expect-error The option's name says its unit.
export const misspelt: HardhatUserConfig = { networks: { hardhat: { goliath: { gasPrice: 49 } } } };

export async function matchers(): Promise<void> {
  await expect(vault).to.haveXcnBalance("1.5");
  await expect("0x").to.changeXcnBalance(vault, { tinyxcn: -1n }, { includeFee: true });
  await creditXcn(vault, { rpc: 10n ** 18n });
  // @ts-expect-error A bare integer has no unit.
  await expect(vault).to.haveXcnBalance(150_000_000n);
  // @ts-expect-error Nor here.
  await creditXcn(vault, 1);
}
