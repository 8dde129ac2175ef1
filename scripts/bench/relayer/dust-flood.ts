import { setTimeout as sleep } from "node:timers/promises";

import { parseEther } from "ethers";

import type { Health } from "../../../src/sdk/api-types";
import { addressOf, Bed, CONFIRMATIONS, isCompleted, until } from "./bed";

/** Goliath's real block time, and the relayer's default poll interval. */
const PACE_MS = 2_000;
const SAMPLES = 12;

/** Enough to outlast the samples. Each creates an account, so that a batch has room for only seventeen. */
const FLOOD = 1_000;
const FLOOD_PER_BLOCK = 50;
const TINYXCN = 10n ** 10n;

const [FLOODER, HONEST] = [0, 1];

/** The mean time from a deposit's last confirmation until it is completed. Those are spread over the polling cycle. */
async function meanWaitSeconds(bed: Bed, url: string, label: string): Promise<number> {
  let totalMs = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const txHash = await bed.depositXcn(HONEST, parseEther("100"), addressOf(`${label} ${sample}`));
    await bed.mine(CONFIRMATIONS - 2);
    await sleep(((2 * sample + 1) / SAMPLES) * PACE_MS);
    await bed.mine(1);
    const confirmedMs = performance.now();
    await until(() => isCompleted(url, txHash), 50);
    totalMs += performance.now() - confirmedMs;
  }
  return totalMs / SAMPLES / 1000;
}

async function openOperations(url: string): Promise<number> {
  return ((await (await fetch(`${url}/api/v1/health`)).json()) as Health).relayer.pendingOperations;
}

/** How long an honest depositor waits for an idle relayer, and for one that is paying out dust on the same route. */
export function waitsUnderDust(): Promise<{ calmSeconds: number; floodedSeconds: number }> {
  return Bed.use(async (bed) => {
    await bed.approve(HONEST);
    await bed.rpc("goliath", "evm_setAutomine", false);
    await bed.rpc("goliath", "evm_setIntervalMining", PACE_MS);
    const url = await bed.startRelayer("relayer", { pollIntervalMs: PACE_MS }).url;
    const calmSeconds = await meanWaitSeconds(bed, url, "calm");

    await bed.rpc("ethereum", "evm_setAutomine", false);
    const dust: string[] = [];
    while (dust.length < FLOOD) {
      dust.push(await bed.depositXcn(FLOODER, TINYXCN, addressOf(`dust ${dust.length}`)));
      if (dust.length % FLOOD_PER_BLOCK === 0) await bed.mine(1);
    }
    await bed.rpc("ethereum", "evm_setAutomine", true);
    await bed.mine(CONFIRMATIONS);
    await until(() => isCompleted(url, dust[0] ?? ""), 200);
    const floodedSeconds = await meanWaitSeconds(bed, url, "flooded");

    if ((await openOperations(url)) === 0) throw new Error("The flood was over before the last honest deposit");
    await bed.rpc("goliath", "evm_setIntervalMining", 0);
    return { calmSeconds, floodedSeconds };
  });
}
