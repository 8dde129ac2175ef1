import { setTimeout as sleep } from "node:timers/promises";

import type { LocalChain } from "../simulator/local-chain";

const BUSY_BLOCK_MS = 150;
const IDLE_BLOCK_MS = 2_000;

/**
 * Adds empty blocks to a chain that mines each transaction at once: quickly until the last transaction has its
 * confirmations, and slowly otherwise, since every block stays in memory.
 */
export async function mineUntil(signal: AbortSignal, { provider }: LocalChain, confirmations: number): Promise<void> {
  const headOf = async (): Promise<number> => Number(await provider.request({ method: "eth_blockNumber" }));
  let [expectedHead, lastActivity, minedAtMs] = [await headOf(), -Infinity, Date.now()];
  while (!signal.aborted) {
    const head = await headOf();
    if (head !== expectedHead) lastActivity = expectedHead = head;
    if (head - lastActivity + 1 < confirmations || Date.now() - minedAtMs >= IDLE_BLOCK_MS) {
      await provider.request({ method: "evm_mine" });
      [expectedHead, minedAtMs] = [head + 1, Date.now()];
    }
    await sleep(BUSY_BLOCK_MS);
  }
}
