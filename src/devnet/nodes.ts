import { hexlify, randomBytes } from "ethers";

import { BridgeError, parseAmount } from "../amounts";
import {
  type BridgedChain,
  CHAIN_TITLES,
  type OptionalSpoke,
  type PerChain,
  SIDES,
} from "../deployment/bridged-chains";
import { ROLE_KEYS, USER_KEYS } from "../deployment/development-keys";
import { createLocalChain, type LocalChain } from "../simulator/local-chain";
import type { RealisticOption } from "../simulator/realism";
import { DEVNET_ADDRESSES } from "./addresses";

export interface LocalNode {
  chain: LocalChain;
  url: string;
  close(): Promise<void>;
}

export type LocalNodes = PerChain<LocalNode> & { close(): Promise<void> };

/** The owner funds the reserve out of its own balance. */
const BALANCES = {
  ethereum: { user: "10,000.0", role: "1,000,000" },
  goliath: { user: "1,000,000", role: "10,000,000,000" },
  base: { user: "10,000.0", role: "1,000,000" },
};

/** The development keys, with what each has on a local chain. */
export function fundedAccounts(side: BridgedChain): { privateKey: string; balanceRpc: bigint }[] {
  const funded = (keys: readonly string[], balance: string): { privateKey: string; balanceRpc: bigint }[] =>
    keys.map((privateKey) => ({ privateKey, balanceRpc: parseAmount(balance, 18) }));
  return [...funded(USER_KEYS, BALANCES[side].user), ...funded(Object.values(ROLE_KEYS), BALANCES[side].role)];
}

export async function listen(chain: LocalChain, side: BridgedChain, port: number): Promise<LocalNode> {
  // Two chains that start in one second would have the same block hashes, by which clients tell chains apart.
  await chain.provider.request({ method: "hardhat_setPrevRandao", params: [hexlify(randomBytes(32))] });
  try {
    return { chain, ...(await chain.listen(port)) };
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const problem = code === "EADDRINUSE" ? "it is in use. Stop what listens there, or choose another" : message;
    throw new BridgeError(
      `${CHAIN_TITLES[side]} cannot have port ${port}: ${problem}`,
      "PORT_UNAVAILABLE",
      {},
      { cause },
    );
  }
}

/** One empty chain on loopback, with the development keys funded. */
export async function startNode(side: BridgedChain, port: number, evmRules?: boolean): Promise<LocalNode> {
  const { chainId } = DEVNET_ADDRESSES[side];
  return listen(
    await createLocalChain({ chainId, goliath: side === "goliath", accounts: fundedAccounts(side), evmRules }),
    side,
    port,
  );
}

/** Empty chains 1 and 327, and any further spokes, on loopback with the development keys funded. All listen, or none. */
export async function startNodes(
  ports: Partial<PerChain<number>> = {},
  spokes: readonly OptionalSpoke[] = [],
  given: Partial<PerChain<LocalNode>> = {},
): Promise<LocalNodes> {
  const nodes = { ...given };
  const close = async (): Promise<void> => void (await Promise.all(Object.values(nodes).map((node) => node.close())));
  try {
    for (const chain of new Set([...SIDES, ...spokes])) nodes[chain] ??= await startNode(chain, ports[chain] ?? 0);
    return { ...(nodes as PerChain<LocalNode>), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Gives a running Goliath its real delays and limits or, with false, takes them away. */
export async function makeRealistic({ provider }: LocalChain, realistic: RealisticOption = true): Promise<void> {
  await provider.request({ method: "goliath_setRealistic", params: [realistic] });
}
