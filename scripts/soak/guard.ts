import { writeFileSync } from "node:fs";
import { join } from "node:path";

import type { Health } from "../../src/sdk/api-types";
import { CliProcess } from "../harness/cli-process";
import type { Endpoints } from "./network";
import { chainsThrough, RPC_TIMEOUT_MS } from "./relayer";
import { BLOCK_MS, type World } from "./world";

/** The real `goliath-bridge guard`, in one process for the whole run. */
export class Guard {
  private readonly process: CliProcess;
  private heard = 0;

  /** @param isRealistic Keeps the default poll interval, and so keeps within Goliath's rate limits. */
  constructor({ chains }: World, endpoints: Endpoints, directory: string, isRealistic: boolean) {
    const path = join(directory, "guard.json");
    const config = {
      deployment: chains.deployment,
      chains: chainsThrough(endpoints),
      api: { port: 0 },
      rpcTimeoutMs: RPC_TIMEOUT_MS.faulty,
      ...(!isRealistic && { pollIntervalMs: 3 * BLOCK_MS }),
    };
    writeFileSync(path, JSON.stringify(config));
    this.process = new CliProcess(["guard", "--config", path], { GUARDIAN_PRIVATE_KEY: chains.keys.guardian });
  }

  get lastWords(): string[] {
    return this.process.output.slice(-20);
  }

  get peakMegabytes(): number {
    return this.process.peakMegabytes;
  }

  /** The alarms that it has raised, and the pauses that it has sent, since this was last asked. */
  takeAlarms(): string[] {
    const { output } = this.process;
    const lines = output.slice(this.heard);
    this.heard = output.length;
    return lines.filter((line) => /"event":"alarm"|"pause sent"/.test(line));
  }

  async health(): Promise<Health> {
    return (await (await fetch(`${await this.process.url}/api/v1/health`)).json()) as Health;
  }

  async kill(): Promise<void> {
    await this.process.kill("SIGKILL");
  }
}
