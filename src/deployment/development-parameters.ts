import { computeAddress } from "ethers";

import { PUBLIC_MAINNET } from "../sdk/deployment";
import { ROLE_KEYS } from "./development-keys";
import type { BothSides, ParameterFile } from "./parameters";

/** A local bridge's parameters: the public bridge's tokens, fees and minimums, with limits that stay out of the way. */
export function developmentParameters(): BothSides<ParameterFile> {
  const { ethereum, goliath } = PUBLIC_MAINNET;
  const shared = {
    version: 1,
    owner: computeAddress(ROLE_KEYS.owner),
    guardian: computeAddress(ROLE_KEYS.guardian),
    treasury: computeAddress(ROLE_KEYS.treasury),
    attesters: [computeAddress(ROLE_KEYS.attester)],
    threshold: 1,
    holdDelay: "1d",
    returnDelay: "7d",
  } satisfies Partial<ParameterFile>;
  const rateLimit = { amount: "1,000,000,000", per: "1h" };
  const free = { feeBps: 0, minFee: "0", minAmount: "0", rateLimit };
  const charged = { feeBps: 25, rateLimit };

  const files: BothSides<ParameterFile> = {
    ethereum: {
      ...shared,
      chainId: ethereum.chainId,
      tokens: {
        ETH: { routeId: 1, ...free },
        USDC: { routeId: 2, address: ethereum.tokens.USDC, decimals: 6, ...free },
        XCN: { routeId: 3, address: ethereum.tokens.XCN, decimals: 18, ...free },
      },
    },
    goliath: {
      ...shared,
      chainId: goliath.chainId,
      reserve: "100,000,000",
      tokens: {
        ETH: { routeId: 1, name: "Ether", decimals: 18, minFee: "0.003", minAmount: "0.01", ...charged },
        USDC: { routeId: 2, name: "USD Coin", decimals: 6, minFee: "5", minAmount: "10", ...charged },
        XCN: { routeId: 3, minFee: "1000", minAmount: "5000", ...charged },
      },
    },
  };
  // Through JSON, so that no two places share an object and a caller can change one alone.
  return JSON.parse(JSON.stringify(files)) as BothSides<ParameterFile>;
}
