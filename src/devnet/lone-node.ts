import { computeAddress, HDNodeWallet } from "ethers";

import { parseAmount } from "../amounts";
import { COIN_DECIMALS } from "../amounts/units";
import { HARDHAT_PHRASE, ROLE_KEYS, USER_KEYS } from "../deployment/development-keys";
import type { NetworkFacts } from "../deployment/networks";
import { originalTokens } from "../deployment/starting-parameters";
import { createLocalChain } from "../simulator/local-chain";
import { ChainBuilder } from "./chain-builder";
import { fundedAccounts, listen, type LocalNode } from "./nodes";
import { placeOriginalTokens } from "./original-tokens";

export interface LoneNode extends LocalNode {
  /** The funded accounts that are worth showing. */
  accounts: { label: string; address: string; privateKey: string }[];
}

/** The first accounts of Hardhat and Anvil, which other tools' tests and scripts expect to be funded. */
function usualKeys(): string[] {
  const parent = HDNodeWallet.fromPhrase(HARDHAT_PHRASE, "", "m/44'/60'/0'/0");
  return Array.from({ length: 20 }, (_, index) => parent.deriveChild(index).privateKey);
}

/** One chain with no bridge, ready for a deployment: an Ethereum has stand-ins for the tokens that are bridged. */
export async function startLoneNode(
  { side, pair, chainId }: NetworkFacts,
  { port, ...options }: { port: number; realistic: boolean },
): Promise<LoneNode> {
  const usual = usualKeys();
  const balanceRpc = parseAmount("10000", COIN_DECIMALS);
  const accounts = [...usual.map((privateKey) => ({ privateKey, balanceRpc })), ...fundedAccounts(side)];
  const chain = await createLocalChain({ ...options, chainId, goliath: side === "goliath", accounts });
  if (side === "ethereum") {
    const holders = [...usual.slice(0, 3), ...USER_KEYS].map((key) => computeAddress(key));
    const builder = new ChainBuilder(chain, chainId, computeAddress(ROLE_KEYS.treasury));
    await placeOriginalTokens(builder, originalTokens(pair), holders);
  }
  const shown = [...usual.slice(0, 3).map((key, index) => [`#${index}`, key] as const), ...Object.entries(ROLE_KEYS)];
  return {
    ...(await listen(chain, side, port)),
    accounts: shown.map(([label, privateKey]) => ({ label, address: computeAddress(privateKey), privateKey })),
  };
}
