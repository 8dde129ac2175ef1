import { type JsonObject, parseQuantity, type Rpc, toQuantity } from "./json-rpc";
import { rpcError } from "./relay-errors";

const MAX_BLOCKS = 1_000n;
const MAX_SECONDS = 7n * 24n * 60n * 60n;
const MAX_TOPIC_ALTERNATIVES = 100;

/** The ways to name the newest block. Goliath is final at once, and its mirror knows of nothing pending. */
export const HEAD_TAGS: readonly unknown[] = [undefined, null, "latest", "pending", "safe", "finalized"];

export function checkTopics({ topics }: JsonObject): void {
  if (!Array.isArray(topics)) return;
  const index = topics.findIndex((topic) => Array.isArray(topic) && topic.length > MAX_TOPIC_ALTERNATIVES);
  if (index === -1) return;
  const problem = `Topic ${index} exceeds maximum nested length of ${MAX_TOPIC_ALTERNATIVES}`;
  throw rpcError("invalidParams", `Invalid parameter ${index}: ${problem}`);
}

/**
 * The blocks that the relay would search for an `eth_getLogs` filter, when the mirror is at `head`. There are none if
 * the mirror lacks either end. Throws the relay's error for a range that it refuses.
 */
export async function resolveLogRange(
  evm: Rpc,
  filter: JsonObject,
  head: bigint,
): Promise<{ fromBlock: string; toBlock: string } | undefined> {
  const resolve = (field: string): bigint => {
    if (HEAD_TAGS.includes(filter[field])) return head;
    return filter[field] === "earliest" ? 0n : parseQuantity(filter[field], field);
  };
  const [from, to] = [resolve("fromBlock"), resolve("toBlock")];
  if (filter.fromBlock == null && to !== head) {
    throw rpcError("missingFromBlock", "Provided toBlock parameter without specifying fromBlock");
  }
  if (from > head || to > head) return undefined;
  if (from > to) throw rpcError("reversedRange", `Invalid block range: ${from} is after ${to}`, "Invalid block range");

  const [fromBlock, toBlock] = [toQuantity(from), toQuantity(to)];
  const timeOf = async (block: string): Promise<bigint> =>
    BigInt((await evm<{ timestamp: string }>("eth_getBlockByNumber", block, false)).timestamp);
  const [fromTime, toTime] = from === to ? [0n, 0n] : [await timeOf(fromBlock), await timeOf(toBlock)];
  if (toTime - fromTime > MAX_SECONDS) {
    throw rpcError(
      "timeRangeTooLong",
      `Blocks ${from} to ${to} exceed the maximum time range of 7 days`,
      `The provided fromBlock and toBlock contain timestamps that exceed the maximum allowed duration of 7 days (${MAX_SECONDS} seconds): fromBlock: ${fromBlock} (${fromTime}), toBlock: ${toBlock} (${toTime})`,
    );
  }

  const { address } = filter;
  const hasOneAddress = Array.isArray(address) ? address.length === 1 : address != null;
  if (!hasOneAddress && to - from > MAX_BLOCKS) {
    const words = `Exceeded maximum block range: ${MAX_BLOCKS}`;
    throw rpcError("rejected", `${words}. Blocks ${from} to ${to} need a filter with exactly one address`, words);
  }
  return { fromBlock, toBlock };
}
