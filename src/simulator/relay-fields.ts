import { isReceipt, type Receipt } from "./client-view";
import { isObject, type JsonObject, type Rpc } from "./json-rpc";
import type { Replays } from "./replays";

/** The root of an empty trie, which the relay gives every receipt. */
const RECEIPT_ROOT = "0x56e81f171bcc55a6ff8345e692c0f86e5b48e01b996cadc001622fb5e363b421";

/** The relay knows a deployment by its init code: over 100 bytes, and begun as Solidity does without the IR pipeline. */
const looksLikeInitCode = (input: string): boolean => /^0x60[68ac]0604052/.test(input) && input.length > 2 + 2 * 100;

/** Gives receipts and logs from the EVM the fields in which the relay's differ. Use one for each answer. */
export class RelayFields {
  private readonly timestamps = new Map<unknown, Promise<unknown>>();

  constructor(
    private readonly evm: Rpc,
    private readonly replays: Replays,
    private readonly isRealistic: boolean,
  ) {}

  async addTo(item: unknown): Promise<unknown> {
    if (Array.isArray(item)) return Promise.all(item.map((each) => this.addTo(each)));
    if (!isObject(item)) return item;
    if (isReceipt(item)) return this.receipt(item);
    return "topics" in item ? { ...item, blockTimestamp: await this.timestampOf(item.blockHash) } : item;
  }

  private async receipt(receipt: Receipt): Promise<JsonObject> {
    const { transactionHash, contractAddress, status } = receipt;
    const { createsContract = false, revertReason = "0x" } = this.replays.originalOf(transactionHash) ?? {};
    const view = {
      ...receipt,
      logs: await this.addTo(receipt.logs),
      root: RECEIPT_ROOT,
      ...(status === "0x0" && revertReason !== "0x" && { revertReason }),
    };
    if (!this.isRealistic) return view;
    if (contractAddress == null) return createsContract ? { ...view, logs: [] } : view;
    const { input } = await this.evm<{ input: string }>("eth_getTransactionByHash", transactionHash);
    return { ...view, logs: [], ...(!looksLikeInitCode(input) && { contractAddress: null, to: contractAddress }) };
  }

  private timestampOf(blockHash: unknown): Promise<unknown> {
    const timestamp =
      this.timestamps.get(blockHash) ??
      this.evm<JsonObject | null>("eth_getBlockByHash", blockHash, false).then((block) => block?.timestamp);
    this.timestamps.set(blockHash, timestamp);
    return timestamp;
  }
}
