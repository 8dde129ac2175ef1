import { join } from "node:path";

import { sql } from "kysely";

import { Store } from "../../../src/relayer/store/store";
import type { Operation, OperationHistory } from "../../../src/sdk/api-types";
import { Bed, CONFIRMATIONS, isCompleted, median, until } from "./bed";

const ROUNDS = 2_000;

/** Every address has this many operations, in a table of either size. */
const OPERATIONS_PER_ADDRESS = 100;

export type Query = "status" | "history";

const hex = (value: number, digits: number): string => `0x${value.toString(16).padStart(digits, "0")}`;

/** Multiplying by this scatters consecutive numbers, as hashes are scattered through an index. */
const SCATTER = 2_654_435_761;
const txHashOf = (index: number): string => hex((index * SCATTER) % 2 ** 32, 64);

/** Copies the one operation that a relayer has really completed, with other hashes, blocks and addresses. */
async function multiply(path: string, count: number): Promise<void> {
  const store = await Store.open(path);
  try {
    const { rows } = await sql<{ name: string }>`select name from pragma_table_info('operations')`.execute(store.db);
    const changed: Record<string, string> = {
      key: "printf('ethereum:ffffff%010x', i)",
      transfer_id: `printf('0x%064x', (i * ${SCATTER}) % 4294967296)`,
      tx_hash: `printf('0x%064x', (i * ${SCATTER}) % 4294967296)`,
      block_number: "i",
      block_time: "block_time - 2000000 + i",
      sender: `printf('0x%040x', i % ${count / OPERATIONS_PER_ADDRESS})`,
      recipient: `printf('0x%040x', (i + i / ${count / OPERATIONS_PER_ADDRESS} % 2) % ${count / OPERATIONS_PER_ADDRESS})`,
    };
    const columns = rows.map(({ name }) => changed[name] ?? `"${name}"`).join();
    const numbers = `with recursive n(i) as (select 0 union all select i + 1 from n where i + 1 < ${count})`;
    await sql
      .raw(`${numbers} insert into operations select ${columns} from n, (select * from operations limit 1)`)
      .execute(store.db);
  } finally {
    await store.close();
  }
}

async function timeQuery(url: string, query: Query, count: number, round: number): Promise<number> {
  const index = (round * 7_919) % count;
  const parameter =
    query === "status"
      ? `originTxHash=${txHashOf(index)}`
      : `address=${hex(index % (count / OPERATIONS_PER_ADDRESS), 40)}`;
  const startMs = performance.now();
  const answer = (await (await fetch(`${url}/api/v1/bridge/${query}?${parameter}`)).json()) as Partial<
    Operation & OperationHistory
  >;
  const elapsedMs = performance.now() - startMs;
  if (answer.status !== "COMPLETED" && answer.operations?.length !== 10) throw new Error(`No answer for ${parameter}`);
  return elapsedMs;
}

/** The median time of each query over HTTP, in milliseconds, for each table size. The relayers take turns. */
export function queryTimes(counts: readonly number[]): Promise<Record<Query, number[]>> {
  return Bed.use(async (bed) => {
    const txHash = await bed.deposit(0);
    await bed.mine(CONFIRMATIONS);
    const urls: string[] = [];
    for (const count of counts) {
      const first = bed.startRelayer(`${count}`, { pollIntervalMs: 50 });
      await until(async () => isCompleted(await first.url, txHash), 50);
      await first.kill("SIGTERM");
      await multiply(join(bed.directory, `${count}.sqlite`), count);
      urls.push(await bed.startRelayer(`${count}`).url);
    }

    const measure = async (query: Query): Promise<number[]> => {
      const times = counts.map((): number[] => []);
      for (let round = 0; round < ROUNDS; round++) {
        for (const [at, url] of urls.entries()) times[at]?.push(await timeQuery(url, query, counts[at] ?? 0, round));
      }
      return times.map(median);
    };
    return { status: await measure("status"), history: await measure("history") };
  });
}
