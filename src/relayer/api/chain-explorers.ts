import { goliath, goliathTestnet } from "../../sdk/chain-definitions";
import type { ChainName } from "../../sdk/chains";
import { isLoopback } from "../../sdk/http";
import type { RelayerConfig } from "../config";

/** By chain id. */
const PUBLIC_EXPLORERS: Partial<Record<number, string>> = {
  1: "https://etherscan.io",
  56: "https://bscscan.com",
  137: "https://polygonscan.com",
  8453: "https://basescan.org",
  42_161: "https://arbiscan.io",
  84_532: "https://sepolia.basescan.org",
  11_155_111: "https://sepolia.etherscan.io",
  [goliath.id]: goliath.blockExplorers.default.url,
  [goliathTestnet.id]: goliathTestnet.blockExplorers.default.url,
};

/**
 * The site that shows a chain's transactions. A local chain borrows a real one's id and addresses, so a link to that
 * one's site would show a stranger's money. A description has a loopback URL only for a local chain.
 */
export function explorerUrlOf({ deployment, api }: RelayerConfig, name: ChainName): string | null {
  const [chosen, described] = [api.chainExplorers[name], deployment[name]];
  if (chosen !== undefined) return chosen;
  return described && !isLoopback(described.rpc) ? (PUBLIC_EXPLORERS[described.chainId] ?? null) : null;
}
