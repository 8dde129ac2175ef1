import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { BridgeError } from "../amounts";
import { DEFAULT_CONFIRMATIONS } from "../chain/chain-config";
import { chainEntries } from "../deployment/bridged-chains";
import { API_PREFIX } from "../relayer/api/paths";
import type { RelayerOptions } from "../relayer/config";
import { startRelayer } from "../relayer/start-relayer";
import type { Health } from "../sdk/api-types";
import type { Deployment } from "../sdk/deployment";
import { type BridgeChains, type BridgeChainsOptions, startBridgeChains } from "./chains";
import { mineUntil } from "./miner";

export interface DevnetOptions extends Pick<
  BridgeChainsOptions,
  "with" | "ethereumPort" | "goliathPort" | "basePort" | "parameters" | "contracts" | "realistic"
> {
  /** Default: 0, which picks a free port. */
  apiPort?: number;
  /** Where `devnet.json` and the relayer's database go. Default: a temporary folder, removed on closing. */
  dataDir?: string;
  /** How long a withdrawal is held. Default: 0. */
  holdSeconds?: number;
  logLevel?: RelayerOptions["logLevel"];
}

/** What `devnet.json` holds. */
export type DevnetDescription = Deployment & { api: string; accounts: BridgeChains["accounts"] };

export interface Devnet {
  description: DevnetDescription;
  /** The path of `devnet.json`. */
  path: string;
  chains: BridgeChains;
  close(): Promise<void>;
}

/** The relayer has no default for Base. The devnet asks of it what it asks of Ethereum. */
const CONFIRMATIONS = { ...DEFAULT_CONFIRMATIONS, base: DEFAULT_CONFIRMATIONS.ethereum };

const QUICK_PACE = { pollIntervalMs: 200, retryAfterMs: 250, resendAfterMs: 2_000 };

/** The chains start empty, so nothing from an earlier run applies. */
function prepare(dataDir: string): { path: string; database: string } {
  const [path, database] = [resolve(dataDir, "devnet.json"), resolve(dataDir, "devnet.sqlite")];
  try {
    mkdirSync(dataDir, { recursive: true });
    for (const file of [path, database, `${database}-wal`, `${database}-shm`]) rmSync(file, { force: true });
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw new BridgeError(`Cannot use ${dataDir} as the data folder: ${code}`, "INVALID_CONFIG", {}, { cause });
  }
  return { path, database };
}

/** Starts the chains, the contracts, the relayer and its API in this process, on loopback. */
export async function startDevnet(options: DevnetOptions = {}): Promise<Devnet> {
  const { apiPort = 0, holdSeconds = 0, logLevel = "silent" } = options;
  const cleanups: (() => unknown)[] = [];
  const close = async (): Promise<void> => {
    for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
  };

  try {
    // The ports come first: if another devnet has them, its files must stay as they are.
    const chains = await startBridgeChains(options);
    cleanups.push(() => chains.close());
    const dataDir = options.dataDir ?? mkdtempSync(join(tmpdir(), "goliath-devnet-"));
    if (options.dataDir === undefined) cleanups.push(() => rmSync(dataDir, { recursive: true }));
    const { path, database } = prepare(dataDir);

    const relayer = await startRelayer({
      deployment: chains.deployment,
      database,
      chains: {
        goliath: { holdSeconds },
        ...(chains.base && { base: { holdSeconds, confirmations: CONFIRMATIONS.base } }),
      },
      submitterKey: chains.keys.submitter,
      attesterKey: chains.keys.attester,
      api: { port: apiPort, rateLimit: false },
      // A realistic Goliath limits calls, so it gets the relayer's own pace.
      ...(!options.realistic && QUICK_PACE),
      logLevel,
    });
    cleanups.push(() => relayer.stop());

    const mining = new AbortController();
    // A realistic Goliath makes its own blocks.
    const miners = chainEntries(chains)
      .filter(([name]) => name !== "goliath" || !options.realistic)
      .map(([name, chain]) => mineUntil(mining.signal, chain, CONFIRMATIONS[name]));
    cleanups.push(() => (mining.abort(), Promise.all(miners)));

    const api = relayer.url + API_PREFIX;
    await untilHealthy(api);
    const description = { api, ...chains.deployment, accounts: chains.accounts };
    // Whoever waits for the file never sees half of it.
    writeFileSync(`${path}.part`, `${JSON.stringify(description, null, 2)}\n`);
    renameSync(`${path}.part`, path);
    return { description, path, chains, close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function untilHealthy(api: string): Promise<void> {
  const deadlineMs = Date.now() + 60_000;
  for (;;) {
    const { problems = [] } = (await (await fetch(`${api}/health`)).json()) as Health;
    if (problems.length === 0) return;
    if (Date.now() > deadlineMs)
      throw new BridgeError(`The relayer did not start: ${problems.join("; ")}`, "UNHEALTHY");
    await sleep(50);
  }
}
