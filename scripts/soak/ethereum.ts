import { computeAddress, type ContractTransaction, toQuantity } from "ethers";

import { httpTransport } from "../../src/chain/http-transport";
import { DEVNET_ADDRESSES } from "../../src/devnet/addresses";
import { fundedAccounts, type LocalNode } from "../../src/devnet/nodes";
import { createRpc } from "../../src/sdk/rpc";
import { startAnvil } from "../harness/anvil";

/** Like a full node, it keeps the state of recent blocks alone. No reorg can be deeper. */
const KEPT_STATES = 128;

/** EIP-2935's contract gains a slot with each block, and Anvil hashes and copies all its state for each. */
const BLOCK_HASH_HISTORY = "0x0000F90827F1C53a10cb7A02335B175320002935";

const FLAGS = ["--hardfork", "osaka", "--enable-tx-gas-limit", "--no-mining", "--auto-impersonate"];

/** The soak's Ethereum: Anvil, a node that this project did not write. A transaction waits in its mempool for a block. */
export class Ethereum {
  /** While the bridge is set up, each unsigned transaction is mined before its hash is given. */
  minesEachSend = true;
  /** Whether `mine` leaves a second between blocks. */
  isSlow = false;
  private minedAtMs = 0;

  private constructor(
    private readonly call: (method: string, params: unknown[]) => Promise<unknown>,
    private readonly server: Pick<LocalNode, "url" | "close">,
  ) {}

  static async start(): Promise<Ethereum> {
    const { chainId } = DEVNET_ADDRESSES.ethereum;
    const anvil = await startAnvil({ chainId, flags: [...FLAGS, "--prune-history", `${KEPT_STATES}`] });
    const ethereum = new Ethereum(createRpc(anvil.url, { transport: httpTransport(Infinity) }), anvil);
    await ethereum.call("anvil_setCode", [BLOCK_HASH_HISTORY, "0x"]);
    for (const { privateKey, balanceRpc } of fundedAccounts("ethereum")) {
      await ethereum.call("anvil_setBalance", [computeAddress(privateKey), toQuantity(balanceRpc)]);
    }
    return ethereum;
  }

  /** In the shape of the devnet's own nodes. */
  get node(): LocalNode {
    const request = async ({ method, params = [] }: { method: string; params?: unknown[] }): Promise<unknown> => {
      const result = await this.call(method, params);
      if (method === "eth_sendTransaction" && this.minesEachSend) await this.call("evm_mine", []);
      return result;
    };
    return { ...this.server, chain: { provider: { request }, listen: () => Promise.resolve(this.server) } };
  }

  async mine(): Promise<void> {
    if (this.isSlow && Date.now() - this.minedAtMs < 1_000) return;
    this.minedAtMs = Date.now();
    await this.call("evm_mine", []);
  }

  /**
   * Replaces the latest blocks, whose transactions are gone for good, and adds one more. The new blocks have only the
   * given transactions, one in each, and their hashes are returned.
   */
  async reorg(depth: number, transactions: readonly ContractTransaction[] = []): Promise<string[]> {
    const firstBlock = Number(await this.call("eth_blockNumber", [])) - depth + 1;
    const placed = transactions.map(({ from, to, data, value = 0n, gasLimit = 0n, maxFeePerGas = 0n }, index) => [
      { from, to, data, value: toQuantity(value), gas: toQuantity(gasLimit), maxFeePerGas: toQuantity(maxFeePerGas) },
      index,
    ]);
    await this.call("anvil_reorg", [depth, placed]);
    // That also sets the chain's clock back.
    const { timestamp } = (await this.call("eth_getBlockByNumber", ["latest", false])) as { timestamp: string };
    await this.call("evm_increaseTime", [Math.max(Math.floor(Date.now() / 1000) - Number(timestamp), 0)]);
    await this.call("evm_mine", []);
    const blocks = placed.map((_, index) => this.call("eth_getBlockByNumber", [toQuantity(firstBlock + index), false]));
    return ((await Promise.all(blocks)) as { transactions: string[] }[]).flatMap((block) => block.transactions);
  }

  /** The next block has this base fee, which then falls by an eighth with each empty block. */
  async spike(baseFeeWei: bigint): Promise<void> {
    await this.call("anvil_setNextBlockBaseFeePerGas", [toQuantity(baseFeeWei)]);
  }

  async drop(txHash: string): Promise<void> {
    await this.call("anvil_dropTransaction", [txHash]);
  }
}
