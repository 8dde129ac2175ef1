/** A chain as the bridge's contracts number it. This is not the EVM chain id: a mainnet and its testnet share a kind. */
export enum ChainKind {
  Eth = 0,
  Arb = 3,
  Base = 4,
  Bnb = 5,
  Pol = 8,
  Goliath = 128,
}

/** Each chain by the name that it has in a deployment's description and in the API. */
export const CHAINS = {
  ethereum: { kind: ChainKind.Eth, prefix: "eth", coin: "ETH" },
  goliath: { kind: ChainKind.Goliath, prefix: "goliath", coin: "XCN" },
  arbitrum: { kind: ChainKind.Arb, prefix: "arb", coin: "ETH" },
  base: { kind: ChainKind.Base, prefix: "base", coin: "ETH" },
  bnb: { kind: ChainKind.Bnb, prefix: "bnb", coin: "BNB" },
  polygon: { kind: ChainKind.Pol, prefix: "pol", coin: "POL" },
} as const;

export type ChainName = keyof typeof CHAINS;

export type ChainPrefix = (typeof CHAINS)[ChainName]["prefix"];

export const CHAIN_NAMES = Object.keys(CHAINS) as ChainName[];

/** The name of a chain kind, or undefined for a number that is none. */
export function chainNameOf(kind: number): ChainName | undefined {
  return CHAIN_NAMES.find((name) => (CHAINS[name].kind as number) === kind);
}
