import { setTimeout as sleep } from "node:timers/promises";

import { computeAddress } from "ethers";

import { Bed, CONFIRMATIONS, isCompleted, until } from "./bed";

/**
 * For each of some lone deposits, the polls' worth of time from its last confirmation until Goliath has the delivery.
 * The confirmations are spread evenly over the relayer's polling cycle, which its submissions reveal.
 */
export function loneTransferDelays(samples: number, pollIntervalMs: number): Promise<number[]> {
  return Bed.use(async (bed) => {
    const url = await bed.startRelayer("relayer", { pollIntervalMs }).url;
    const submitter = computeAddress(bed.chains.keys.submitter);
    const delays: number[] = [];
    let submittedMs = performance.now();

    // The first only finds the cycle, and warms the relayer up.
    for (let sample = 0; sample <= samples; sample++) {
      const txHash = await bed.deposit(sample);
      await bed.mine(CONFIRMATIONS - 2);
      const phaseMs = ((sample - 0.5) / samples) * pollIntervalMs;
      const cycles = Math.ceil((performance.now() - submittedMs) / pollIntervalMs) + 1;
      await sleep(submittedMs + cycles * pollIntervalMs + phaseMs - performance.now());

      await bed.mine(1);
      const confirmedMs = performance.now();
      await until(
        async () => Number(await bed.rpc("goliath", "eth_getTransactionCount", submitter, "latest")) > sample,
        2,
      );
      submittedMs = performance.now();
      if (sample > 0) delays.push((submittedMs - confirmedMs) / pollIntervalMs);
      await until(() => isCompleted(url, txHash), 50);
    }
    return delays;
  });
}
