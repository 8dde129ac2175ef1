// Reading a range of a bridge's logs, and checking that they are the chain's.
import type { Place } from "../../chain/bridge-logs";
import type { Chain, Header, RpcLog } from "../../chain/chain";
import { inParallel } from "../../chain/in-parallel";
import type { LogReader, Page } from "../../chain/log-reader";
import { faultOf } from "../../sdk/node-faults";

/**
 * Goliath answers with no logs, and no error, when the mirror that takes the call lacks the range's last block. Mirrors
 * trail each other by seconds, so an empty page is believed only if it ends this many blocks before the head.
 */
const MIRROR_LAG_BLOCKS = 15;

/** A page with logs in more blocks than this is worth narrowing when a call for one of them fails. */
const MANY_BLOCKS = 8;

/**
 * Each block with logs takes a call to check, and a range is stored only if all of them succeed. With many more than this,
 * a node with a rate limit would never let one through, nor one that fails now and then.
 */
const MAX_BLOCKS_WITH_LOGS = 32;

/** The page, cut short if it has logs in too many of the blocks before `limit`. */
function bounded(reader: LogReader, page: Page, limit: number): Page {
  const numbers = new Set(page.logs.map(({ blockNumber }) => Number(blockNumber)));
  const firstLeft = [...numbers].sort((a, b) => a - b)[MAX_BLOCKS_WITH_LOGS];
  if (firstLeft === undefined || firstLeft > limit) return page;
  reader.narrow();
  return { logs: page.logs.filter(({ blockNumber }) => Number(blockNumber) < firstLeft), to: firstLeft - 1 };
}

/** One page of old blocks or, once those are used up, all that is left. Up to `settled`, no page may have been lost. */
export async function readRange(
  { name }: Chain,
  reader: LogReader,
  { from, finalHead, head }: { from: number; finalHead: number; head: number },
): Promise<{ logs: RpcLog[]; to: number; settled: number }> {
  const mirrored = name === "goliath" ? head - MIRROR_LAG_BLOCKS : head;
  let [logs, to, settled]: [RpcLog[], number, number] = [[], from - 1, from - 1];
  while (to < head && (to < from || to >= Math.min(finalHead, mirrored))) {
    const whole = await reader.page(to + 1, to < mirrored ? mirrored : head);
    const page = bounded(reader, whole, Math.min(finalHead, mirrored));
    if (settled === to && (page.to <= mirrored || page.logs.length > 0)) settled = page.to;
    [logs, to] = [logs.concat(page.logs), page.to];
  }
  return { logs, to, settled };
}

/** Checks that logs come from the chain as it is now, and returns their blocks' times. */
export async function checkCanonical(
  chain: Chain,
  reader: LogReader,
  places: readonly Place[],
  head: Header,
): Promise<Map<number, number>> {
  const numbers = [...new Set(places.map(({ blockNumber }) => blockNumber))];
  const headers = await inParallel(numbers, async (number) =>
    number === head.number ? head : chain.header(number),
  ).catch((error: unknown) => {
    // A node that fails now and then may never answer all the calls that a wide page takes.
    if (numbers.length > MANY_BLOCKS && faultOf(error) !== "rate-limited") reader.narrow();
    throw error;
  });
  const hashes = new Map(headers.map(({ number, hash }) => [number, hash]));
  const stray = places.find(({ blockNumber, blockHash }) => hashes.get(blockNumber) !== blockHash);
  if (stray) throw new Error(`The ${chain.name} node gave a log from a fork of block ${stray.blockNumber}`);
  return new Map(headers.map(({ number, time }) => [number, time]));
}
