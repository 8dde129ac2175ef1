import { rpcError } from "./errors";
import { isObject, parseQuantity, toQuantity, type Rpc } from "./json-rpc";

const MAX_BLOCKS = 1_000n;
const MAX_SECONDS = 7n * 24n * 60n * 60n;
const HEAD_TAGS: unknown[] = [undefined, null, "latest", "pending", "safe", "finalized"];

/** Throws the relay's error for an `eth_getLogs` filter that spans too many blocks or too much time. */
export async function checkLogRange(evm: Rpc, filter: unknown): Promise<void> {
  if (!isObject(filter) || filter.blockHash != null) return;
  const head = BigInt(await evm<string>("eth_blockNumber"));
  const resolve = (field: string): bigint => {
    if (HEAD_TAGS.includes(filter[field])) return head;
    return filter[field] === "earliest" ? 0n : parseQuantity(filter[field], field);
  };
  const [from, to] = [resolve("fromBlock"), resolve("toBlock")];

  const { address } = filter;
  const hasOneAddress = Array.isArray(address) ? address.length === 1 : address != null;
  if (!hasOneAddress && to - from + 1n > MAX_BLOCKS) {
    throw rpcError(
      "rejected",
      `Exceeded maximum block range: ${MAX_BLOCKS}. Blocks ${from} to ${to} need a filter with exactly one address`,
    );
  }

  const last = to < head ? to : head;
  if (from >= last) return;
  const timeOf = async (number: bigint): Promise<bigint> =>
    BigInt((await evm<{ timestamp: string }>("eth_getBlockByNumber", toQuantity(number), false)).timestamp);
  if ((await timeOf(last)) - (await timeOf(from)) > MAX_SECONDS) {
    throw rpcError("timeRangeTooLong", `Blocks ${from} to ${last} exceed the maximum time range of 7 days`);
  }
}
