import { isObject, parseAddress, type Requester, type Rpc, rpcOf } from "../simulator/json-rpc";

/** An EIP-1193 provider, or one of ethers'. */
export type AnyProvider = Requester | { send(method: string, params: unknown[]): Promise<unknown> };

/** An address, or an ethers or viem signer or contract. */
export type AnyAccount =
  string | { getAddress(): Promise<string> } | { address: string } | { account: { address: string } };

export interface ChainOptions {
  /** Default: the provider that the ethers object is connected to, or else the network that Hardhat is using. */
  provider?: AnyProvider;
}

let defaultNetwork: { readonly provider: unknown } | undefined;

/** Hardhat 2's one network, or the connection that Hardhat 3 has used last. */
export function setDefaultNetwork(network: { readonly provider: unknown }): void {
  defaultNetwork = network;
}

/** The provider of an ethers signer, transaction or contract, or a viem client. */
function connectedProvider(subject: unknown): unknown {
  if (!isObject(subject)) return undefined;
  // A contract comes first, since its `provider` could be one of its functions.
  if (isObject(subject.runner)) return subject.runner.provider;
  return subject.provider ?? (isObject(subject.transport) ? subject : undefined);
}

/** The chain named in `options`, or else the one that the first connected subject is on, or else Hardhat's. */
export function chainOf(options: ChainOptions, ...subjects: unknown[]): Rpc {
  const provider = options.provider ?? subjects.map(connectedProvider).find(isObject) ?? defaultNetwork?.provider;
  const { request, send } = (provider ?? {}) as { request?: unknown; send?: unknown };
  if (typeof request === "function") return rpcOf(provider as Requester);
  if (typeof send !== "function") throw new TypeError("Pass { provider } with an EIP-1193 or ethers JSON-RPC provider");
  return rpcOf({ request: ({ method, params }) => send.call(provider, method, params) as Promise<unknown> });
}

/** The account's address, in lower case. */
export async function addressOf(account: unknown): Promise<string> {
  if (!isObject(account)) return parseAddress(account, "The account");
  if (typeof account.getAddress === "function") return addressOf(await (account.getAddress as () => unknown)());
  return addressOf(account.address ?? account.account);
}
