import { Interface, ZeroAddress } from "ethers";

import { parseAmount } from "../amounts";
import { creationOf } from "../deployment/creations";
import type { TokenParameters } from "../deployment/parameters";
import type { ChainBuilder } from "./chain-builder";
import { devnetToken } from "./token.generated";

const NAMES: Partial<Record<string, string>> = { USDC: "USD Coin", XCN: "Onyxcoin" };
const HOLDING = "10,000,000";

/** Puts a stand-in at the address of each of Ethereum's ERC-20s, and gives each holder plenty of it. */
export async function placeOriginalTokens(
  ethereum: ChainBuilder,
  tokens: Pick<TokenParameters, "symbol" | "address" | "decimals">[],
  holders: string[],
): Promise<void> {
  const token = new Interface(devnetToken.abi);
  for (const { symbol, decimals, address: to } of tokens) {
    if (to === undefined || to === ZeroAddress) continue;
    await ethereum.place(to, creationOf("DevnetToken", devnetToken, [NAMES[symbol] ?? symbol, symbol, decimals]));
    for (const holder of holders) {
      await ethereum.send({ to, data: token.encodeFunctionData("mint", [holder, parseAmount(HOLDING, decimals)]) });
    }
  }
}
