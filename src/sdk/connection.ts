import { quote, ValidationError } from "../amounts/errors";
import { type ChainKind, chainNameOf } from "./chains";
import type { Network } from "./deployment";
import { TransferError } from "./errors";
import { checkedDeployment, isPublicBridge, type NetworkChain } from "./network";
import { createRpc, readQuantity, type Rpc } from "./rpc";

export interface BridgeConfig {
  network: Network;
  /** Nodes to use in place of the network's. */
  rpcUrls?: Partial<Record<ChainKind, string>>;
  /** The REST API to use in place of the network's. It ends in `/api/v1`. */
  apiUrl?: string;
}

/** A network and the way to its nodes. */
export interface Connection {
  network: Network;
  isPublic: boolean;
  rpcUrl(chain: NetworkChain): string;
  rpc(chain: NetworkChain): Rpc;
  /** For what must not be cut short, such as a broadcast. */
  rpcWithoutSignal(chain: NetworkChain): Rpc;
}

/** Contacts nothing. `signal` ends every call made through the result. */
export function connect({ network, rpcUrls = {} }: BridgeConfig, signal?: AbortSignal): Connection {
  checkedDeployment(network);
  // Ignoring a mistaken key would send to a public node what was meant for a private one.
  const stray = Object.keys(rpcUrls).find((key) => !chainNameOf(Number(key)));
  if (stray !== undefined) {
    throw new ValidationError(`rpcUrls: ${quote(stray)} is no ChainKind. Write [ChainKind.Eth]: url`, "INVALID_CHAIN");
  }
  const rpcUrl = (chain: NetworkChain): string => rpcUrls[chain.kind] ?? chain.rpc;
  return {
    network,
    isPublic: isPublicBridge(network),
    rpcUrl,
    rpc: (chain) => createRpc(rpcUrl(chain), { signal }),
    rpcWithoutSignal: (chain) => createRpc(rpcUrl(chain)),
  };
}

export async function checkChainId(rpc: Rpc, { name, chainId }: NetworkChain): Promise<void> {
  const actual = await readQuantity(rpc, "eth_chainId");
  if (actual === BigInt(chainId)) return;
  throw new TransferError(`The RPC URL for ${name} serves chain ${actual}, not ${chainId}`, "DEPLOYMENT_MISMATCH");
}
