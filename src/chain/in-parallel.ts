/** Few enough that a node's rate limit is not hit at once. */
const WIDTH = 8;

/** Maps items through a call to a node, a few at a time. */
export async function inParallel<Item, Result>(
  items: readonly Item[],
  call: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let start = 0; start < items.length; start += WIDTH) {
    results.push(...(await Promise.all(items.slice(start, start + WIDTH).map(call))));
  }
  return results;
}
