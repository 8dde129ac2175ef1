import { FetchRequest, isError, type JsonRpcPayload, JsonRpcProvider, type JsonRpcResult } from "ethers";

import { quote } from "../amounts/errors";
import { DeploymentError } from "./deployment-error";
import type { NetworkFacts } from "./networks";

/** A chain's node, once it has shown the right chain id. */
export interface ChainNode {
  network: NetworkFacts;
  provider: JsonRpcProvider;
  /** A development node. A loopback address proves nothing: a real node or a tunnel may be behind it. */
  isLocal: boolean;
  /** Where others can reach this chain. It holds no secret. */
  publishableRpc: string;
}

const REQUEST_TIMEOUT_MS = 60_000;
const DEVELOPMENT_CLIENTS = /hardhat|anvil|ganache|ethereumjs|tenderly/i;
const LOOPBACK_HOSTS = /^(localhost|127(\.\d+){3}|\[::1\])$/;

/** Reads a JSON-RPC error whatever its HTTP status, since Goliath sends most with 400, and keeps the URL out of errors. */
class NodeProvider extends JsonRpcProvider {
  constructor(
    url: string,
    private readonly facts: NetworkFacts,
  ) {
    const request = new FetchRequest(url);
    request.timeout = REQUEST_TIMEOUT_MS;
    super(request, facts.chainId, { staticNetwork: true, cacheTimeout: -1, batchMaxCount: 1, batchStallTime: 0 });
  }

  override async _send(payload: JsonRpcPayload | JsonRpcPayload[]): Promise<JsonRpcResult[]> {
    try {
      return await super._send(payload);
    } catch (error) {
      const response = isError(error, "SERVER_ERROR") ? error.response : undefined;
      if (response?.hasBody() && /^\s*\{.*"jsonrpc"/s.test(response.bodyText)) {
        return [{ ...(response.bodyJson as JsonRpcResult), id: (payload as JsonRpcPayload).id }];
      }
      const cause = response ? `HTTP ${response.statusCode}` : ((error as { code?: string }).code ?? "no answer");
      throw new DeploymentError(`The node at ${this.facts.urlVariable} failed (${cause}). Check it, and run again`);
    }
  }
}

/** The node's own words for a failure, without the request, which ethers appends. */
export function reasonOf(error: unknown): string {
  if (error instanceof DeploymentError) return error.message;
  type Answer = { message?: string } | undefined;
  const failure = error as { error?: Answer; info?: { error?: Answer }; shortMessage?: string; message?: string };
  const reason = failure.info?.error?.message ?? failure.error?.message ?? failure.shortMessage ?? failure.message;
  return String(reason)
    .replace(/\w+:\/\/\S+/g, "(URL)")
    .replace(/[^ -~]+/g, " ")
    .slice(0, 300);
}

/** For a request that a node may refuse, but must be up to answer. */
export function undefinedIfRefused(error: unknown): undefined {
  if (error instanceof DeploymentError) throw error;
  return undefined;
}

export async function connectNode(network: NetworkFacts, url: string): Promise<ChainNode> {
  const provider = new NodeProvider(url, network);
  const chainId: unknown = await provider.send("eth_chainId", []).catch((error: unknown) => {
    undefinedIfRefused(error);
    throw new DeploymentError(`The node at ${network.urlVariable} refuses to say its chain id: ${reasonOf(error)}`);
  });
  if (Number(chainId) !== network.chainId) {
    throw new DeploymentError(
      `${network.urlVariable} leads to chain ${quote(Number(chainId))}, but ${network.name} is chain ${network.chainId}`,
    );
  }
  const client: unknown = await provider.send("web3_clientVersion", []).catch(undefinedIfRefused);
  const isLocal = DEVELOPMENT_CLIENTS.test(String(client));
  // A key may be anywhere in a hosted node's URL, even in its host's name.
  const { hostname, origin } = new URL(url);
  const localRpc = LOOPBACK_HOSTS.test(hostname) ? origin : "http://127.0.0.1:8545";
  return { network, provider, isLocal, publishableRpc: isLocal ? localRpc : network.publicRpc };
}
