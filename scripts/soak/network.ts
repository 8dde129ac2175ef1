import { parseEther, parseUnits, Transaction } from "ethers";

import { FaultyProxy, type Reaction, type RpcAnswer, type RpcCall } from "../harness/faulty-proxy";
import type { Dice } from "./dice";
import { LaggingNode } from "./lagging-node";
import type { Side, World } from "./world";

/** Anvil has no cap on a transaction's whole fee. This is geth's by default, in its words. */
const FEE_CAP_WEI = parseEther("1");
const OVER_FEE_CAP = { error: { code: -32000, message: "tx fee exceeds the configured cap (1.00 ether)" } };

/** The highest is over the relayer's `maxFeeGwei`. */
const SPIKES_WEI = ["30", "200", "900"].map((gwei) => parseUnits(gwei, "gwei"));

type Forward = () => Promise<RpcAnswer>;

/** A service's URLs for each chain. */
export type Endpoints = Record<Side, string[]>;

/** One service's endpoints, two for Ethereum and one for each spoke, and all that goes wrong between it and the chains. The guard's nodes also lag. */
export class Network {
  readonly endpoints: Endpoints = { ethereum: [], goliath: [], base: [] };
  readonly tally = {
    calls: 0,
    broadcasts: 0,
    failed: 0,
    timedOut: 0,
    omittedLogs: 0,
    dropped: 0,
    spikes: 0,
    refused: 0,
  };
  lags = 0;
  isFaulty = false;
  /** Takes over the next broadcast. */
  trap: ((forward: Forward) => Promise<Reaction>) | undefined;
  private readonly proxies: FaultyProxy[] = [];

  constructor(
    private readonly world: World,
    private readonly dice: Dice,
    private readonly service: "relayer" | "guard",
  ) {}

  async listen(): Promise<void> {
    const { world, service } = this;
    for (const side of ["ethereum", "ethereum", "goliath", "base"] as const) {
      const proxy = await FaultyProxy.before(world.deployment[side].rpc);
      const node = new LaggingNode(
        this.dice,
        () => world.head(side),
        () => this.lags++,
      );
      proxy.fault = (call, forward) => {
        const ask = side === "goliath" ? (each: RpcCall) => world.askGoliath(service, each) : forward;
        return this.react(side, call, () => (service === "guard" ? node.answer(call, ask) : ask(call)));
      };
      this.proxies.push(proxy);
      this.endpoints[side].push(proxy.url);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.proxies.map((proxy) => proxy.close()));
  }

  private async react(side: Side, { method, params }: RpcCall, forward: Forward): Promise<Reaction> {
    if (!this.isFaulty) return forward();
    this.tally.calls++;
    if (method !== "eth_sendRawTransaction") return this.unreliably(method, forward);

    this.tally.broadcasts++;
    const { trap } = this;
    this.trap = undefined;
    if (trap) return trap(forward);
    const answer = await this.unreliably(method, () =>
      side === "ethereum" ? this.intoMempool(Transaction.from(params[0] as string), forward) : this.toSpoke(forward),
    );
    if (typeof answer === "object" && answer.error) this.tally.refused++;
    return answer;
  }

  /** A transaction may be dropped from the mempool, or be overtaken there by the base fee. */
  private async intoMempool({ gasLimit, maxFeePerGas }: Transaction, forward: Forward): Promise<RpcAnswer> {
    const { dice, tally, world } = this;
    if (gasLimit * (maxFeePerGas ?? 0n) > FEE_CAP_WEI) return OVER_FEE_CAP;
    const answer = await forward();
    if (typeof answer.result !== "string") return answer;
    if (dice.percent(15)) {
      tally.dropped++;
      await world.ethereum.drop(answer.result);
    } else if (dice.percent(25)) {
      tally.spikes++;
      await world.ethereum.spike(dice.pick(SPIKES_WEI));
    }
    return answer;
  }

  /** A spoke's node may give a hash, and lose the transaction. */
  private async toSpoke(forward: Forward): Promise<RpcAnswer> {
    if (!this.dice.percent(5)) return forward();
    this.tally.dropped++;
    return { result: `0x${"0".repeat(64)}` };
  }

  private async unreliably(method: string, forward: Forward): Promise<Reaction> {
    const { dice, tally } = this;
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
