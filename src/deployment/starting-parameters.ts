import { PUBLIC_MAINNET, PUBLIC_TESTNET } from "../sdk/deployment";
import type { BothSides } from "./bridged-chains";
import type { TokenParameters } from "./chain-parameters";
import { BASE_CHAIN_ID, type PairName } from "./networks";
import { PLACEHOLDER } from "./parameter-fields";
import type { ParameterFile, SpokeParameterFile } from "./parameter-file";

type PublicToken = keyof typeof PUBLIC_TERMS;
type Fees = Pick<ParameterFile["tokens"][string], "feeBps" | "minFee" | "minAmount">;

/** The public bridge's fees for a withdrawal, and an example of a daily limit. */
const PUBLIC_TERMS = {
  ETH: { fees: { feeBps: 25, minFee: "0.003", minAmount: "0.01" }, daily: "50" },
  USDC: { fees: { feeBps: 25, minFee: "5", minAmount: "10" }, daily: "100000" },
  XCN: { fees: { feeBps: 25, minFee: "1000", minAmount: "5000" }, daily: "10,000,000" },
};
const FREE: Fees = { feeBps: 0, minFee: "0", minAmount: "0" };

function head(chainId: number): Omit<ParameterFile, "tokens"> {
  return {
    version: 1,
    chainId,
    owner: PLACEHOLDER,
    guardian: PLACEHOLDER,
    treasury: PLACEHOLDER,
    attesters: [PLACEHOLDER, PLACEHOLDER, PLACEHOLDER],
    threshold: 2,
    holdDelay: "1d",
    returnDelay: "7d",
  };
}

function terms(
  symbol: PublicToken,
  fees: Fees = PUBLIC_TERMS[symbol].fees,
): Omit<ParameterFile["tokens"][string], "routeId"> {
  return { ...fees, rateLimit: { amount: PUBLIC_TERMS[symbol].daily, per: "1d" } };
}

/** The files to start from. The tokens, fees and minimums are the public bridge's; the limits and reserve are examples. */
export function startingParameters(pair: PairName): BothSides<ParameterFile> {
  const { ethereum, goliath } = pair === "mainnet" ? PUBLIC_MAINNET : PUBLIC_TESTNET;
  return {
    ethereum: {
      ...head(ethereum.chainId),
      tokens: {
        ETH: { routeId: 1, ...terms("ETH", FREE) },
        USDC: { routeId: 2, address: ethereum.tokens.USDC, decimals: 6, ...terms("USDC", FREE) },
        XCN: { routeId: 3, address: ethereum.tokens.XCN, decimals: 18, ...terms("XCN", FREE) },
      },
    },
    goliath: {
      ...head(goliath.chainId),
      reserve: pair === "mainnet" ? "1,000,000" : "50000",
      tokens: {
        ETH: { routeId: 1, name: "Ether", decimals: 18, ...terms("ETH") },
        USDC: { routeId: 2, name: "USD Coin", decimals: 6, ...terms("USDC") },
        XCN: { routeId: 3, ...terms("XCN") },
      },
    },
  };
}

/** Base's file to start from. Leaving a spoke costs the same wherever the transfer goes, and leaving Ethereum is free. */
export function startingBaseParameters(): SpokeParameterFile {
  const token = (
    symbol: PublicToken,
    routeId: number,
    name: string,
    decimals: number,
  ): SpokeParameterFile["tokens"][string] => {
    // Each of the three bridges has given the ids before these to its routes to its default chain.
    const further = { routeId: routeId + Object.keys(PUBLIC_TERMS).length };
    return {
      routeId,
      name,
      decimals,
      ...terms(symbol),
      fromEthereum: { ...further, ...terms(symbol, FREE) },
      toGoliath: { ...further, ...PUBLIC_TERMS[symbol].fees },
      fromGoliath: { ...further, ...PUBLIC_TERMS[symbol].fees },
    };
  };
  return {
    ...head(BASE_CHAIN_ID),
    tokens: {
      ETH: token("ETH", 1, "Ether", 18),
      USDC: token("USDC", 2, "USD Coin", 6),
      XCN: token("XCN", 3, "Onyxcoin", 18),
    },
  };
}

/** The ERC-20s that the starting files expect on Ethereum. */
export function originalTokens(pair: PairName): Pick<TokenParameters, "symbol" | "address" | "decimals">[] {
  return Object.entries(startingParameters(pair).ethereum.tokens).flatMap(([symbol, { address, decimals }]) =>
    decimals === undefined ? [] : { symbol, address, decimals },
  );
}
