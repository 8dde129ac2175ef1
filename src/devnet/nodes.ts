import { hexlify, randomBytes } from "ethers";

import { BridgeError, parseAmount } from "../amounts";
import { ROLE_KEYS, USER_KEYS } from "../deployment/development-keys";
import type { BothSides, SideName } from "../deployment/parameters";
import { PUBLIC_MAINNET } from "../sdk/deployment";
import { createLocalChain, type LocalChain } from "../simulator/local-chain";
import type { RealisticOption } from "../simulator/realism";

export interface LocalNode {
  chain: LocalChain;
  url: string;
  close(): Promise<void>;
}

export type LocalNodes = BothSides<LocalNode> & { close(): Promise<void> };

const TITLES = { ethereum: "Ethereum", goliath: "Goliath" };

/** The owner funds the reserve out of its own balance. */
const BALANCES = {
  ethereum: { user: "10,000.0", role: "1,000,000" },
  goliath: { user: "1,000,000", role: "10,000,000,000" },
};

/** The development keys, with what each has on a local chain. */
export function fundedAccounts(side: SideName): { privateKey: string; balanceRpc: bigint }[] {
  const funded = (keys: readonly string[], balance: string): { privateKey: string; balanceRpc: bigint }[] =>
    keys.map((privateKey) => ({ privateKey, balanceRpc: parseAmount(balance, 18) }));
  return [...funded(USER_KEYS, BALANCES[side].user), ...funded(Object.values(ROLE_KEYS), BALANCES[side].role)];
}

export async function listen(chain: LocalChain, side: SideName, port: number): Promise<LocalNode> {
  // Two chains that start in one second would have the same block hashes, by which clients tell chains apart.
  await chain.provider.request({ method: "hardhat_setPrevRandao", params: [hexlify(randomBytes(32))] });
  try {
    return { chain, ...(await chain.listen(port)) };
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const problem = code === "EADDRINUSE" ? "it is in use. Stop what listens there, or choose another" : message;
    throw new BridgeError(`${TITLES[side]} cannot have port ${port}: ${problem}`, "PORT_UNAVAILABLE", {}, { cause });
  }
}

async function startNode(side: SideName, port: number): Promise<LocalNode> {
  const { chainId } = PUBLIC_MAINNET[side];
  return listen(
    await createLocalChain({ chainId, goliath: side === "goliath", accounts: fundedAccounts(side) }),
    side,
    port,
  );
}

/** Empty chains 1 and 327 on loopback, with the development keys funded. If one cannot listen, neither does. */
export async function startNodes(ports: Partial<BothSides<number>> = {}): Promise<LocalNodes> {
  const ethereum = await startNode("ethereum", ports.ethereum ?? 0);
  try {
    const goliath = await startNode("goliath", ports.goliath ?? 0);
    const close = async (): Promise<void> => void (await Promise.all([ethereum.close(), goliath.close()]));
    return { ethereum, goliath, close };
  } catch (error) {
    await ethereum.close();
    throw error;
  }
}

/** Gives a running Goliath its real delays and limits or, with false, takes them away. */
export async function makeRealistic({ provider }: LocalChain, realistic: RealisticOption = true): Promise<void> {
  await provider.request({ method: "goliath_setRealistic", params: [realistic] });
}
