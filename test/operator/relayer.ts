import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";

import { startRelayer } from "../../src/relayer";
import { until } from "../relayer/rig";

/** Starts a relayer that a test can stop and reindex, for a project on three chains. Its config is `relayer.json`. */
export async function startRelayerOf(project) {
  const { deployment, keys, root } = project;
  const chains = {
    ethereum: { confirmations: 2 },
    goliath: { holdSeconds: 0 },
    base: { confirmations: 1, holdSeconds: 0 },
  };
  const options = { deployment, chains, database: join(root, "relayer.sqlite") };
  writeFileSync(join(root, "relayer.json"), JSON.stringify(options));
  const quick = { api: { port: 0, rateLimit: false }, pollIntervalMs: 25, retryAfterMs: 25, logLevel: "silent" };
  const start = () => startRelayer({ ...options, ...quick, submitterKey: keys.submitter, attesterKey: keys.attester });
  let service = await start();

  /** Mines on every chain until the API's answer is as wanted. */
  const shows = (path, isSo) =>
    until(path, async () => {
      for (const provider of Object.values(project.providers)) await provider.send("evm_mine", []);
      return isSo(await (await fetch(`${service.url}/api/v1${path}`)).json());
    });

  return {
    stop: () => service.stop(),
    async reindex() {
      await service.stop();
      expect((await project.cli("reindex --config relayer.json")).code).to.equal(0);
      service = await start();
    },
    reaches: ({ hash }, wanted) => shows(`/bridge/status?originTxHash=${hash}`, ({ status }) => status === wanted),
    reports: (pattern) => shows("/health", ({ problems = [] }) => problems.some((problem) => pattern.test(problem))),
    becomesHealthy: () => shows("/health", ({ status }) => status === "healthy"),
  };
}
