import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";

import { Wallet } from "ethers";

import { intentDomain, XCN_WITHDRAW_INTENT_TYPES } from "../../../src/sdk/intent";
import { addressOf, Bed, CONFIRMATIONS, isCompleted, median, until } from "./bed";

/** As many as one client may send at once, less a few, under the default rate limit. */
const FLOOD = 295;
const ROUNDS = 7;

/** Together as long as the relayer takes over such a flood. */
const REQUESTS = 140;
const REQUEST_INTERVAL_MS = 50;

/** In a thread of its own, so that sending the flood does not hold up the honest user's clock. */
const FLOODER = `
  const { parentPort } = require("node:worker_threads");
  const { request } = require("node:http");
  parentPort.on("message", async ({ url, headers, bodies }) => {
    const post = (body) => new Promise((resolve, reject) =>
      request(url, { method: "POST", headers }, (answer) => resolve(answer.resume().statusCode)).on("error", reject).end(body));
    parentPort.postMessage(await Promise.all(bodies.map(post)));
  });`;

export interface Waits {
  meanMs: number;
  worstMs: number;
}

/** Well-formed, and signed by a key that is not the sender's, which is the dearest kind to turn down. */
async function wronglySigned(): Promise<string[]> {
  const intent = {
    recipientAddress: addressOf("recipient"),
    amountAtomic: `${10n ** 22n}`,
    idempotencyKey: "key",
    deadline: Math.floor(Date.now() / 1000) + 3_600,
    nonce: "0",
    senderAddress: addressOf("sender"),
  };
  const signature = await Wallet.createRandom().signTypedData(intentDomain(327), XCN_WITHDRAW_INTENT_TYPES, intent);
  return Array.from({ length: FLOOD }, (_, at) =>
    JSON.stringify({ ...intent, senderAddress: addressOf(`${at}`), signature }),
  );
}

/** Asks on a schedule, answered or not, so that a stall counts for every request that it holds up. */
async function honestWaits(url: string, client: string): Promise<Waits> {
  const timeOne = async (_: unknown, index: number): Promise<number> => {
    await sleep(index * REQUEST_INTERVAL_MS);
    const startMs = performance.now();
    const response = await fetch(url, { headers: { "x-forwarded-for": client } });
    if (!(await response.text()).includes("COMPLETED"))
      throw new Error(`The honest user got status ${response.status}`);
    return performance.now() - startMs;
  };
  const waits = await Promise.all(Array.from({ length: REQUESTS }, timeOne));
  return { meanMs: waits.reduce((sum, each) => sum + each) / REQUESTS, worstMs: Math.max(...waits) };
}

/** How long an honest user waits for a status, with and without a flood: each figure's median over rounds that alternate. */
export function waitsUnderBadIntents(): Promise<{ calm: Waits; flooded: Waits; peakMegabytes: number }> {
  return Bed.use(async (bed) => {
    const txHash = await bed.deposit(0);
    await bed.mine(CONFIRMATIONS);
    // At this pace the allowance of calls to Goliath covers every round, so that no later flood is refused more cheaply.
    const options = { pollIntervalMs: 400, api: { port: 0, trustedProxies: ["127.0.0.1"] } };
    const relayer = bed.startRelayer("flooded", options);
    const url = await relayer.url;
    await until(() => isCompleted(url, txHash), 500);

    const [status, bodies] = [`${url}/api/v1/bridge/status?originTxHash=${txHash}`, await wronglySigned()];
    const flooder = new Worker(FLOODER, { eval: true, execArgv: [] });
    const [calm, flooded]: [Waits[], Waits[]] = [[], []];
    try {
      for (let round = 0; round < ROUNDS; round++) {
        calm.push(await honestWaits(status, `192.0.2.${round}`));
        const headers = { "content-type": "application/json", "x-forwarded-for": `203.0.113.${round}` };
        const answered = once(flooder, "message") as Promise<[number[]]>;
        flooder.postMessage({ url: `${url}/api/v1/bridge/xcn-withdraw-intent`, headers, bodies });
        flooded.push(await honestWaits(status, `198.51.100.${round}`));
        const [statuses] = await answered;
        if (statuses.some((code) => code !== 400)) {
          throw new Error(`The flood got ${[...new Set(statuses)].join()}:\n${relayer.output.slice(-5).join("\n")}`);
        }
      }
    } finally {
      await flooder.terminate();
    }
    const typical = (rounds: Waits[]): Waits => ({
      meanMs: median(rounds.map(({ meanMs }) => meanMs)),
      worstMs: median(rounds.map(({ worstMs }) => worstMs)),
    });
    return { calm: typical(calm), flooded: typical(flooded), peakMegabytes: relayer.peakMegabytes };
  });
}
