import { toQuantity } from "ethers";

import type { RpcAnswer, RpcCall } from "../harness/faulty-proxy";
import type { Dice } from "./dice";

/** It is stuck for about a third of the time, for up to this long at once. */
const MAX_SPELL_MS = 4_000;

/** Where these methods have their block. */
const BLOCK_PARAMETER: Record<string, number> = { eth_getBlockByNumber: 0, eth_call: 1, eth_getBalance: 1 };

type Ask = (call: RpcCall) => Promise<RpcAnswer>;

/** A node that now and then stops syncing, and answers as if the chain ended there. */
export class LaggingNode {
  private stuckAt: number | undefined;
  private spellEndsAtMs = 0;

  constructor(
    private readonly dice: Dice,
    private readonly head: () => Promise<number>,
    private readonly onStuck: () => void,
  ) {}

  async answer({ method, params }: RpcCall, ask: Ask): Promise<RpcAnswer> {
    const last = await this.lastBlock();
    if (last === undefined) return ask({ method, params });
    const isBeyond = (block: unknown): boolean => block === "latest" || Number(block) > last;

    if (method === "eth_getLogs") {
      // The worst that it can do with blocks that it lacks is to leave their logs out, and say nothing.
      const answer = await ask({ method, params });
      const logs = answer.result as { blockNumber: string }[] | undefined;
      return logs ? { result: logs.filter(({ blockNumber }) => !isBeyond(blockNumber)) } : answer;
    }
    const index = BLOCK_PARAMETER[method];
    if (index === undefined || !isBeyond(params[index])) return ask({ method, params });
    if (params[index] === "latest") return ask({ method, params: params.with(index, toQuantity(last)) });
    return index === 0 ? { result: null } : { error: { code: -32000, message: "header not found" } };
  }

  private async lastBlock(): Promise<number | undefined> {
    if (Date.now() >= this.spellEndsAtMs) {
      this.spellEndsAtMs = Date.now() + this.dice.below(MAX_SPELL_MS);
      this.stuckAt = this.dice.percent(33) ? await this.head() : undefined;
      if (this.stuckAt !== undefined) this.onStuck();
    }
    return this.stuckAt;
  }
}
