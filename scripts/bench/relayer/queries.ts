import { join } from "node:path";

import pg from "pg";

import type { Operation, OperationHistory } from "../../../src/sdk/api-types";
import { Bed, CONFIRMATIONS, isCompleted, median, until } from "./bed";
import { BUSY_ADDRESS, busyOperations, multiply, ordinaryAddress, txHashOf } from "./long-history";

const ROUNDS = 1_000;

interface Query {
  /** Under the API's prefix. `index` is some operation's, and `count` is the table's size. */
  path(index: number, count: number): string;
  isRight(answer: string, count: number): boolean;
  rounds?: number;
}

const historyIn = (answer: string): OperationHistory => JSON.parse(answer) as OperationHistory;
const isBusyPage = (answer: string, count: number): boolean =>
  historyIn(answer).operations.length === 10 && historyIn(answer).pagination.total === busyOperations(count);

const QUERIES: Record<string, Query> = {
  status: {
    path: (index) => `bridge/status?originTxHash=${txHashOf(index || 1)}`,
    isRight: (answer) => (JSON.parse(answer) as Operation).status === "COMPLETED",
  },
  history: {
    path: (index, count) => `bridge/history?address=${ordinaryAddress(index, count)}`,
    isRight: (answer) => historyIn(answer).operations.length === 10,
  },
  "a busy address's history": { path: () => `bridge/history?address=${BUSY_ADDRESS}`, isRight: isBusyPage },
  "its rarest status": {
    path: () => `bridge/history?address=${BUSY_ADDRESS}&status=EXPIRED`,
    isRight: (answer) => historyIn(answer).operations.length === 1,
  },
  "its last page": {
    path: (_index, count) => `bridge/history?address=${BUSY_ADDRESS}&offset=${busyOperations(count) - 10}`,
    isRight: isBusyPage,
  },
  "its middle page": {
    path: (_index, count) => `bridge/history?address=${BUSY_ADDRESS}&offset=${busyOperations(count) / 2}`,
    isRight: isBusyPage,
    rounds: 50,
  },
  health: { path: () => "health", isRight: (answer) => answer.includes('"status":"healthy"') },
  metrics: { path: () => "metrics", isRight: (answer) => answer.includes("goliath_bridge_healthy 1") },
};

async function timeQuery(url: string, query: Query, count: number, round: number): Promise<number> {
  const path = query.path((round * 7_919) % count, count);
  const startMs = performance.now();
  const answer = await (await fetch(`${url}/api/v1/${path}`)).text();
  const elapsedMs = performance.now() - startMs;
  if (!query.isRight(answer, count)) throw new Error(`A wrong answer for ${path}: ${answer.slice(0, 500)}`);
  return elapsedMs;
}

async function createDatabase(serverUrl: string, name: string): Promise<string> {
  const client = new pg.Client({ connectionString: serverUrl });
  await client.connect();
  await client.query(`create database ${name}`).finally(() => client.end());
  return Object.assign(new URL(serverUrl), { pathname: name }).href;
}

/**
 * The median time of each query over HTTP, in milliseconds, for each table size. The relayers take turns.
 *
 * @param serverUrl A throwaway PostgreSQL server, on which the databases are left. Without it, they are SQLite files.
 */
export function queryTimes(
  counts: readonly number[],
  serverUrl?: string,
): Promise<{ medians: Record<string, number[]>; peakMegabytes: number }> {
  return Bed.use(async (bed) => {
    const txHash = await bed.deposit(0);
    await bed.mine(CONFIRMATIONS);
    const databases: string[] = [];
    for (const count of counts) {
      const name = `bench_${process.pid}_${count}`;
      const database = serverUrl ? await createDatabase(serverUrl, name) : join(bed.directory, name);
      const first = bed.startRelayer(name, { database, pollIntervalMs: 50 });
      await until(async () => isCompleted(await first.url, txHash), 50);
      await first.kill("SIGTERM");
      await multiply(database, count);
      databases.push(database);
    }
    const relayers = databases.map((database, at) => bed.startRelayer(`${at}`, { database }));
    const urls = await Promise.all(relayers.map(({ url }) => url));
    for (const url of urls) await until(async () => (await fetch(`${url}/health`)).ok, 200);

    const medians: Record<string, number[]> = {};
    for (const [name, query] of Object.entries(QUERIES)) {
      const times = counts.map((): number[] => []);
      for (let round = 0; round < (query.rounds ?? ROUNDS); round++) {
        for (const [at, url] of urls.entries()) times[at]?.push(await timeQuery(url, query, counts[at] ?? 0, round));
      }
      medians[name] = times.map(median);
    }
    return { medians, peakMegabytes: Math.max(...relayers.map(({ peakMegabytes }) => peakMegabytes)) };
  });
}
