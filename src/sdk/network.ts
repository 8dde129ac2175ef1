import { type Hex, toChecksumAddress } from "../amounts";
import { quote, ValidationError } from "../amounts/errors";
import { type ChainKind, type ChainName, chainNameOf } from "./chains";
import {
  type ChainDeployment,
  type Deployment,
  deploymentOf,
  type Network,
  PUBLIC_MAINNET,
  PUBLIC_TESTNET,
} from "./deployment";

/** One chain of a network, checked. */
export interface NetworkChain extends ChainDeployment {
  kind: ChainKind;
  name: ChainName;
  bridge: Hex;
}

/** The description that a network stands for, refusing what is neither a name nor a description. */
export function checkedDeployment(network: Network): Deployment {
  const deployment = deploymentOf(network) as Partial<Deployment> | null | undefined;
  if (deployment?.ethereum) return deployment as Deployment;
  const message = `Invalid network ${quote(network)}: expected "mainnet", "testnet" or a deployment's description`;
  throw new ValidationError(message, "INVALID_CHAIN");
}

/** Whether the network is the public Goliath bridge. A copy of its description is not: the devnet's looks the same. */
export function isPublicBridge(network: Network): boolean {
  const deployment = deploymentOf(network);
  return deployment === PUBLIC_MAINNET || deployment === PUBLIC_TESTNET;
}

export function chainOf(network: Network, kind: ChainKind): NetworkChain {
  const name = checkedChainName(kind);
  const chain = checkedDeployment(network)[name];
  if (!chain) {
    const owner = isPublicBridge(network) ? "The public bridge" : "This deployment";
    throw new ValidationError(`${owner} has no bridge on ${name}`, "UNSUPPORTED_CHAIN", { chain: name });
  }
  if (!Number.isSafeInteger(chain.chainId) || chain.chainId <= 0) {
    throw new ValidationError(`Invalid ${name}.chainId ${quote(chain.chainId)}: expected a number`, "INVALID_CHAIN");
  }
  return { ...chain, kind, name, bridge: checkedAddress(chain.bridge, `${name}.bridge`), tokens: chain.tokens ?? {} };
}

export function checkedChainName(kind: ChainKind): ChainName {
  const name = chainNameOf(kind);
  if (name) return name;
  throw new ValidationError(`Invalid chain ${quote(kind)}: expected a ChainKind`, "INVALID_CHAIN");
}

/** `toChecksumAddress`, with an error that names the field. */
export function checkedAddress(address: string, field: string): Hex {
  try {
    return toChecksumAddress(address);
  } catch (error) {
    const { message, code } = error as ValidationError;
    throw new ValidationError(`${field}: ${message}`, code, { field });
  }
}
