import { FaultyProxy, type Reaction, type RpcAnswer, type RpcCall } from "../harness/faulty-proxy";
import type { Dice } from "./dice";
import type { Side, World } from "./world";

export const CONFIRMATIONS = 12;

/** No transaction is let through once a reorg would be this deep, which keeps it within the confirmations. */
const MAX_REORG_DEPTH = 6;

type Forward = () => Promise<RpcAnswer>;

/** The relayer's endpoints, two for Ethereum and one for each spoke, and all that goes wrong between it and the chains. */
export class Network {
  readonly tally = {
    calls: 0,
    broadcasts: 0,
    failed: 0,
    timedOut: 0,
    omittedLogs: 0,
    dropped: 0,
    reorgs: 0,
    reorgedDeliveries: 0,
  };
  isFaulty = false;
  /** Takes over the next broadcast. */
  trap: ((forward: Forward) => Promise<Reaction>) | undefined;
  private readonly proxies: { side: Side; proxy: FaultyProxy }[] = [];
  private forkBlock = Infinity;

  constructor(
    private readonly world: World,
    private readonly dice: Dice,
  ) {}

  async listen(): Promise<void> {
    for (const side of ["ethereum", "ethereum", "goliath", "base"] as const) {
      const proxy = await FaultyProxy.before(this.world.deployment[side].rpc);
      proxy.fault = (call, forward) => this.react(side, call, forward);
      this.proxies.push({ side, proxy });
    }
  }

  urls(side: Side): string[] {
    return this.proxies.filter((each) => each.side === side).map(({ proxy }) => proxy.url);
  }

  /** Undoes every Ethereum block that is mined during `doomed`, which may add up to four, and mines a longer chain. */
  async reorg(doomed: () => Promise<void>): Promise<void> {
    const { world } = this;
    this.forkBlock = await world.head("ethereum");
    const snapshot = await world.rpc("ethereum", "evm_snapshot");
    await doomed();
    const head = await world.head("ethereum");
    const deliveries = await world.lock.queryFilter(
      world.lock.filters.FinTransfer(),
      Math.min(this.forkBlock + 1, head),
    );
    await world.rpc("ethereum", "evm_revert", snapshot);
    this.forkBlock = Infinity;

    // Reverting also sets the chain's clock back.
    const time = (await world.providers.ethereum.getBlock("latest"))?.timestamp ?? 0;
    await world.rpc("ethereum", "evm_increaseTime", Math.max(Math.floor(Date.now() / 1000) - time, 0));
    while ((await world.head("ethereum")) <= head) await world.rpc("ethereum", "evm_mine");
    this.tally.reorgs++;
    this.tally.reorgedDeliveries += deliveries.length;
  }

  async close(): Promise<void> {
    await Promise.all(this.proxies.map(({ proxy }) => proxy.close()));
  }

  private async react(side: Side, { method }: RpcCall, forward: Forward): Promise<Reaction> {
    const { dice, tally } = this;
    if (!this.isFaulty) return forward();
    tally.calls++;
    if (method === "eth_sendRawTransaction") {
      if (side === "ethereum" && (await this.world.head(side)) - this.forkBlock >= MAX_REORG_DEPTH) return "hang up";
      tally.broadcasts++;
      const { trap } = this;
      this.trap = undefined;
      if (trap) return trap(forward);
      if (dice.percent(5)) {
        tally.dropped++;
        return { result: `0x${"0".repeat(64)}` };
      }
    }
    if (dice.percent(2)) {
      tally.failed++;
      // The node may have acted on a call whose answer is lost.
      if (dice.percent(50)) await forward();
      return dice.pick<Reaction>(["hang up", "bad gateway", { error: { code: -32005, message: "rate limited" } }]);
    }
    if (dice.percent(0.3)) {
      tally.timedOut++;
      return "silence";
    }
    const answer = await forward();
    if (method === "eth_getLogs" && Array.isArray(answer.result) && answer.result.length > 0 && dice.percent(5)) {
      tally.omittedLogs++;
      answer.result.splice(dice.below(answer.result.length), 1);
    }
    return answer;
  }
}
