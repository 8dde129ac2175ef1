import { PUBLIC_MAINNET, PUBLIC_TESTNET } from "../sdk/deployment";
import type { PairName } from "./networks";
import { PLACEHOLDER } from "./parameter-fields";
import type { BothSides, ParameterFile, TokenParameters } from "./parameters";

/** The files to start from. The tokens, fees and minimums are the public bridge's; the limits and reserve are examples. */
export function startingParameters(pair: PairName): BothSides<ParameterFile> {
  const { ethereum, goliath } = pair === "mainnet" ? PUBLIC_MAINNET : PUBLIC_TESTNET;
  const head = (chainId: number): Omit<ParameterFile, "tokens"> => ({
    version: 1,
    chainId,
    owner: PLACEHOLDER,
    guardian: PLACEHOLDER,
    treasury: PLACEHOLDER,
    attesters: [PLACEHOLDER, PLACEHOLDER, PLACEHOLDER],
    threshold: 2,
    holdDelay: "1d",
    returnDelay: "7d",
  });
  const daily = { ETH: "50", USDC: "100000", XCN: "10,000,000" };
  const terms = (symbol: keyof typeof daily, feeBps = 0, minFee = "0", minAmount = "0"): Terms => ({
    feeBps,
    minFee,
    minAmount,
    rateLimit: { amount: daily[symbol], per: "1d" },
  });

  return {
    ethereum: {
      ...head(ethereum.chainId),
      tokens: {
        ETH: { routeId: 1, ...terms("ETH") },
        USDC: { routeId: 2, address: ethereum.tokens.USDC, decimals: 6, ...terms("USDC") },
        XCN: { routeId: 3, address: ethereum.tokens.XCN, decimals: 18, ...terms("XCN") },
      },
    },
    goliath: {
      ...head(goliath.chainId),
      reserve: pair === "mainnet" ? "1,000,000" : "50000",
      tokens: {
        ETH: { routeId: 1, name: "Ether", decimals: 18, ...terms("ETH", 25, "0.003", "0.01") },
        USDC: { routeId: 2, name: "USD Coin", decimals: 6, ...terms("USDC", 25, "5", "10") },
        XCN: { routeId: 3, ...terms("XCN", 25, "1000", "5000") },
      },
    },
  };
}

type Terms = Omit<ParameterFile["tokens"][string], "routeId">;

/** The ERC-20s that the starting files expect on Ethereum. */
export function originalTokens(pair: PairName): Pick<TokenParameters, "symbol" | "address" | "decimals">[] {
  return Object.entries(startingParameters(pair).ethereum.tokens).flatMap(([symbol, { address, decimals }]) =>
    decimals === undefined ? [] : { symbol, address, decimals },
  );
}
