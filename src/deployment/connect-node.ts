import type { JsonRpcApiProvider } from "ethers";

import { messageOf, quote } from "../amounts/errors";
import type { NodeAccess } from "../chain/chain";
import { httpTransport } from "../chain/http-transport";
import { printable, RpcError } from "../sdk/errors";
import { isLoopback } from "../sdk/http";
import { faultOf } from "../sdk/node-faults";
import { createRpc, readQuantity, type Rpc } from "../sdk/rpc";
import { RpcProvider } from "../sdk/rpc-provider";
import { DeploymentError } from "./deployment-error";
import type { NetworkFacts } from "./networks";

/** A chain's node, once it has shown the right chain id. */
export interface ChainNode {
  network: NetworkFacts;
  access: NodeAccess;
  /** The same client, for ethers' contracts. */
  provider: JsonRpcApiProvider;
  /** Whatever is read later is at least as new as this block. */
  connectedAtBlock: number;
  /** A development node. A loopback address proves nothing: a real node or a tunnel may be behind it. */
  isLocal: boolean;
  /** Where others can reach this chain. It holds no secret. */
  publishableRpc: string;
}

const REQUEST_TIMEOUT_MS = 60_000;
const DEVELOPMENT_CLIENTS = /hardhat|anvil|ganache|ethereumjs|tenderly/i;

/** A node that does not answer ends the run, under the name of the setting that leads to it. */
function clientOf({ urlVariable }: NetworkFacts, url: string): Rpc {
  const rpc = createRpc(url, { transport: httpTransport(REQUEST_TIMEOUT_MS), label: urlVariable });
  return <Result>(method: string, params: unknown[]) =>
    rpc<Result>(method, params).catch((cause: unknown) => {
      if (!["no-answer", "rate-limited"].includes(faultOf(cause))) throw cause;
      const message = `The node at ${urlVariable} failed (${reasonOf(cause)}). Check it, and run again`;
      throw new DeploymentError(message, { cause });
    });
}

/** The node's own words for a failure. */
export function reasonOf(error: unknown): string {
  return error instanceof RpcError ? String(error.details.reason) : printable(messageOf(error));
}

/** For a request that a node may refuse, but must be up to answer. */
export function undefinedIfRefused(error: unknown): undefined {
  if (error instanceof DeploymentError) throw error;
  return undefined;
}

export async function connectNode(network: NetworkFacts, url: string): Promise<ChainNode> {
  const rpc = clientOf(network, url);
  const chainId = await rpc("eth_chainId", []).catch((error: unknown) => {
    undefinedIfRefused(error);
    throw new DeploymentError(`The node at ${network.urlVariable} refuses to say its chain id: ${reasonOf(error)}`);
  });
  if (Number(chainId) !== network.chainId) {
    throw new DeploymentError(
      `${network.urlVariable} leads to chain ${quote(Number(chainId))}, but ${network.name} is chain ${network.chainId}`,
    );
  }
  const client = await rpc<string>("web3_clientVersion", []).catch(undefinedIfRefused);
  const isLocal = DEVELOPMENT_CLIENTS.test(String(client));
  // A key may be anywhere in a hosted node's URL, even in its host's name.
  const localRpc = isLoopback(url) ? new URL(url).origin : "http://127.0.0.1:8545";
  return {
    network,
    access: { name: network.side, chainId: network.chainId, rpc },
    provider: new RpcProvider(rpc, network.chainId),
    connectedAtBlock: Number(await readQuantity(rpc, "eth_blockNumber")),
    isLocal,
    publishableRpc: isLocal ? localRpc : network.publicRpc,
  };
}
