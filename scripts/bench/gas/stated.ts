import type { GasTable } from "./measure";

export const TARGETS: GasTable = {
  "ERC-20 deposit": 55_740,
  "Native deposit": 34_673,
  Mint: 74_000,
  Release: 72_000,
  "Each of 50 mints": 17_000,
  "Each of 50 releases": 17_000,
  Burn: 56_464,
  "Burn with a fee": 67_528,
  "XCN withdrawal with a fee": 46_021,
};

/** Measured earlier by the same method, on contracts that are not in this repository. */
export const PEERS: Record<string, GasTable> = {
  "Omni Bridge": { "ERC-20 deposit": 64_268, "Native deposit": 41_338, Mint: 103_631, Release: 96_556, Burn: 68_642 },
  Across: { "ERC-20 deposit": 63_941, "Native deposit": 66_967 },
  Hyperlane: { "ERC-20 deposit": 127_361, "Native deposit": 108_342, Mint: 109_837, Release: 114_526, Burn: 120_330 },
};
