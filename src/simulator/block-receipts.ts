import { isObject, type Rpc } from "./json-rpc";

/** `eth_getBlockReceipts`, which real nodes have and Hardhat's EVM lacks. */
export async function getBlockReceipts(evm: Rpc, param: unknown): Promise<unknown[] | null> {
  const id = isObject(param) ? (param.blockHash ?? param.blockNumber) : param;
  const method = typeof id === "string" && id.length === 66 ? "eth_getBlockByHash" : "eth_getBlockByNumber";
  const block = await evm<{ transactions: string[] } | null>(method, id === "pending" ? "latest" : id, false);
  return block === null ? null : Promise.all(block.transactions.map((hash) => evm("eth_getTransactionReceipt", hash)));
}
