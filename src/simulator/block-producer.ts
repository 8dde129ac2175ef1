import { setTimeout as sleep } from "node:timers/promises";

import type { SerialQueue } from "../amounts/serial-queue";
import type { Conditions } from "./conditions";
import type { PlantedStandIns } from "./evm-rules/stand-ins";
import type { Rpc } from "./json-rpc";
import { Mirror } from "./mirror";
import { RateLimiter } from "./rate-limiter";
import type { Realism } from "./realism";

const POLL_MS = 20;

/** Mines blocks: when asked, and on the realistic network by the clock, with the mirror following. */
export class BlockProducer {
  private timer: NodeJS.Timeout | undefined;
  /** How the EVM mined before it became realistic. */
  private wasAutomining = true;

  constructor(
    private readonly evm: Rpc,
    private readonly conditions: Conditions,
    private readonly standIns: PlantedStandIns,
    private readonly writes: SerialQueue,
  ) {}

  /** Call from the queue of writes. */
  async mine(method = "evm_mine", params: unknown[] = []): Promise<unknown> {
    const result = await this.evm(method, ...params);
    // A block that is over half full would raise the EVM's base fee for good.
    await this.evm("hardhat_setNextBlockBaseFeePerGas", "0x0");
    await this.standIns.sweep();
    this.conditions.realistic?.mirror.follow(await this.head());
    return result;
  }

  /** Call from the queue of writes. What is pending is mined, and the mirror starts level with consensus. */
  async setRealistic(figures: Realism | false): Promise<void> {
    const { evm, conditions } = this;
    clearTimeout(this.timer);
    if (conditions.realistic !== undefined) {
      while ((await evm("eth_getBlockTransactionCountByNumber", "pending")) !== "0x0") await this.mine();
      await this.levelMirror();
      conditions.realistic = undefined;
      await evm("evm_setAutomine", this.wasAutomining);
    }
    if (figures === false) return;

    this.wasAutomining = await evm<boolean>("hardhat_getAutomine");
    await evm("evm_setAutomine", false);
    const mirror = new Mirror(await this.head(), figures.mirrorLagMs);
    const rateLimiter = figures.rateLimits === false ? undefined : new RateLimiter(figures.rateLimits);
    conditions.realistic = { figures, mirror, rateLimiter };
    this.mineAfter(figures.blockMs);
  }

  /** Call after an edit that no real chain has, so that a test sees it at once. */
  async levelMirror(): Promise<void> {
    this.conditions.realistic?.mirror.jumpTo(await this.head());
  }

  /** Resolves when the mirror has the transaction, or never will. Like any request, it keeps the process alive. */
  async untilMirrored(innerHash: unknown): Promise<void> {
    for (;;) {
      const found = await this.evm<{ blockNumber: string | null } | null>("eth_getTransactionByHash", innerHash);
      const head = this.conditions.realistic?.mirror.head;
      if (head === undefined || found === null || (found.blockNumber !== null && BigInt(found.blockNumber) <= head))
        return;
      await sleep(POLL_MS);
    }
  }

  private mineAfter(blockMs: number): void {
    const { realistic } = this.conditions;
    const mineOnTime = async (): Promise<void> => {
      // The network may have been switched while this waited in the queue.
      if (this.conditions.realistic !== realistic) return;
      await this.mine().finally(() => this.mineAfter(blockMs));
    };
    this.timer = setTimeout(() => {
      this.writes.run(mineOnTime).catch((error: Error) => process.emitWarning(error));
    }, blockMs).unref();
  }

  private async head(): Promise<bigint> {
    return BigInt(await this.evm<string>("eth_blockNumber"));
  }
}
