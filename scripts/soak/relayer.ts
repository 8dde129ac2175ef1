import { rmSync } from "node:fs";
import { join } from "node:path";

import type { RelayerOptions } from "../../src/relayer";
import type { Health, Operation } from "../../src/sdk/api-types";
import { type CliProcess, spawnRelayer } from "../harness/cli-process";
import type { Endpoints } from "./network";
import { BLOCK_MS, type World } from "./world";

export const CONFIRMATIONS = 12;

export const RPC_TIMEOUT_MS = { sound: 10_000, faulty: 1_500 };

const QUICK_PACE = { pollIntervalMs: BLOCK_MS, resendAfterMs: 500, retryAfterMs: 200, overdueAfterMs: 6_000 };

/** The default poll interval, at which the relayer keeps within Goliath's rate limits. */
const REALISTIC_PACE = { resendAfterMs: 6_000, retryAfterMs: 2_000, overdueAfterMs: 25_000 };

/** The chains' settings for any service that follows them through these endpoints. */
export function chainsThrough(endpoints: Endpoints): RelayerOptions["chains"] {
  return {
    ethereum: { rpc: endpoints.ethereum, confirmations: CONFIRMATIONS },
    goliath: { rpc: endpoints.goliath, holdSeconds: 0 },
    base: { rpc: endpoints.base, confirmations: 1, holdSeconds: 0 },
  };
}

/** The real `goliath-bridge relay` in all its lives, which share a config file and a database. */
export class Relayer {
  readonly configPath: string;
  /** Of all its lives that have ended. */
  peakMegabytes = 0;
  private readonly database: string;
  private process: CliProcess | undefined;

  constructor(
    private readonly world: World,
    private readonly endpoints: Endpoints,
    directory: string,
  ) {
    this.configPath = join(directory, "relayer.json");
    this.database = join(directory, "relayer.sqlite");
  }

  get pace(): typeof REALISTIC_PACE {
    return this.world.isRealistic ? REALISTIC_PACE : QUICK_PACE;
  }

  /** Where the present life listens, once it does. */
  get url(): Promise<string> {
    return this.process?.url ?? Promise.reject(new Error("The relayer has not been started"));
  }

  /** The last lines that it wrote. */
  get lastWords(): string[] {
    return this.process?.output.slice(-20) ?? [];
  }

  start(rpcTimeoutMs: number): void {
    const { deployment, keys } = this.world.chains;
    this.process = spawnRelayer(this.configPath, {
      deployment,
      database: this.database,
      submitterKey: keys.submitter,
      attesterKey: keys.attester,
      chains: chainsThrough(this.endpoints),
      api: { port: 0, rateLimit: false },
      rpcTimeoutMs,
      ...this.pace,
    });
  }

  /** Resolves with its exit code, or the signal that ended it. */
  async kill(signal: NodeJS.Signals): Promise<number | NodeJS.Signals | undefined> {
    this.peakMegabytes = Math.max(this.peakMegabytes, this.process?.peakMegabytes ?? 0);
    return this.process?.kill(signal);
  }

  deleteDatabase(): void {
    for (const suffix of ["", "-wal", "-shm"]) rmSync(this.database + suffix, { force: true });
  }

  health(): Promise<Health> {
    return this.get("/health");
  }

  /** With no `status` while the transfer is not indexed. */
  operation(txHash: string): Promise<Partial<Operation>> {
    return this.get(`/bridge/status?originTxHash=${txHash}`);
  }

  private async get<Answer>(path: string): Promise<Answer> {
    return (await (await fetch(`${await this.url}/api/v1${path}`)).json()) as Answer;
  }
}
