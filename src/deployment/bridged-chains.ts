import type { ChainName } from "../sdk/chains";

/** The two chains that every deployment has. */
export const SIDES = ["ethereum", "goliath"] as const;
export type SideName = (typeof SIDES)[number];
export type BothSides<T> = Record<SideName, T>;

export function otherSide(side: SideName): SideName {
  return side === "ethereum" ? "goliath" : "ethereum";
}

/** The spokes that a deployment may have beside Goliath. A spoke is a chain with a BridgeMint. */
export const OPTIONAL_SPOKES = ["base"] as const;
export type OptionalSpoke = (typeof OPTIONAL_SPOKES)[number];

export type BridgedChain = SideName | OptionalSpoke;

/** One value for each chain of a deployment. */
export type PerChain<T> = BothSides<T> & Partial<Record<OptionalSpoke, T>>;

export const CHAIN_TITLES: Record<BridgedChain, string> = { ethereum: "Ethereum", goliath: "Goliath", base: "Base" };

/** Where a bridge's short forms, such as `deposit` and `burn`, send. */
export function defaultChainOf(chain: ChainName): SideName {
  return chain === "ethereum" ? "goliath" : "ethereum";
}

/** Each chain with its value, Ethereum first. */
export function chainEntries<T>(values: PerChain<T>): [BridgedChain, T][] {
  return [...SIDES, ...OPTIONAL_SPOKES].flatMap((chain) => (values[chain] ? [[chain, values[chain]] as const] : []));
}

export function mapChains<T, U>(values: PerChain<T>, make: (value: T, chain: BridgedChain) => U): PerChain<U> {
  return Object.fromEntries(chainEntries(values).map(([chain, value]) => [chain, make(value, chain)])) as PerChain<U>;
}

/** `mapChains` for work that takes time, done one chain after another. */
export async function mapChainsInTurn<T, U>(
  values: PerChain<T>,
  make: (value: T, chain: BridgedChain) => Promise<U>,
): Promise<PerChain<U>> {
  const made: Partial<PerChain<U>> = {};
  for (const [chain, value] of chainEntries(values)) made[chain] = await make(value, chain);
  return made as PerChain<U>;
}

/** The values of every chain but one. */
export function otherChains<T>(values: PerChain<T>, excluded: BridgedChain): T[] {
  return chainEntries(values).flatMap(([chain, value]) => (chain === excluded ? [] : [value]));
}
