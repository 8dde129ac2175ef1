import { Interface } from "ethers";

import { parseAmount } from "../amounts";
import { creationOf } from "../deployment/creations";
import { PUBLIC_MAINNET } from "../sdk/deployment";
import type { ChainBuilder } from "./chain-builder";
import { devnetToken } from "./token.generated";

const ORIGINALS = [
  { symbol: "USDC", name: "USD Coin", decimals: 6 },
  { symbol: "XCN", name: "Onyxcoin", decimals: 18 },
] as const;

const HOLDING = "10,000,000";

/** Puts stand-ins for USDC and XCN at their Ethereum addresses, and gives each holder plenty of both. */
export async function placeOriginalTokens(ethereum: ChainBuilder, holders: string[]): Promise<void> {
  const token = new Interface(devnetToken.abi);
  for (const { symbol, name, decimals } of ORIGINALS) {
    const to = PUBLIC_MAINNET.ethereum.tokens[symbol];
    await ethereum.place(to, creationOf("DevnetToken", devnetToken, [name, symbol, decimals]));
    for (const holder of holders) {
      await ethereum.send({ to, data: token.encodeFunctionData("mint", [holder, parseAmount(HOLDING, decimals)]) });
    }
  }
}
