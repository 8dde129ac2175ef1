import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { computeAddress } from "ethers";

import { CliProcess } from "../harness/cli-process";
import type { Clock } from "./clock";
import type { Guard } from "./guard";
import { CONFIRMATIONS, type Relayer, RPC_TIMEOUT_MS } from "./relayer";
import type { Traffic } from "./traffic";
import { BLOCK_MS, type Payout, SPOKES, type World } from "./world";

/** The reorg has to stay within the states that the node keeps, so blocks slow down for a relayer that takes long. */
const MAX_DEPTH = 8 * CONFIRMATIONS;

/** A reorg that undoes paid deposits, the guard's pause, and the recovery of docs/incidents.md by the real commands. */
export class DeepReorg {
  depth = 0;
  /** What the spokes paid for transfers that Ethereum no longer has. */
  orphans: Payout[] = [];

  constructor(
    private readonly world: World,
    private readonly clock: Clock,
    private readonly traffic: Traffic,
    private readonly relayer: Relayer,
    private readonly guard: Guard,
  ) {}

  /** It starts, and ends, with the relayer running and nothing open but the poisoned transfers. */
  async run(): Promise<void> {
    const { world, clock, traffic, guard } = this;
    await this.strike();
    await clock.until(async () => ((await world.isAllPaused()) ? undefined : "the guard has not paused every bridge"));
    if (!guard.takeAlarms().some((line) => /"event":"alarm"/.test(line))) throw new Error("The guard raised no alarm");
    await this.recover();

    // These take the nonces of the deposit that is gone, and of the forward that was undone.
    for (const origin of ["ethereum", "goliath"] as const) await traffic.send(traffic.choose(origin, "USDC", "base"));
    await clock.untilCaughtUp(this.relayer, traffic.poisoned.length);
  }

  private async strike(): Promise<void> {
    const { world, clock, traffic } = this;
    const forkBlock = await world.head("ethereum");
    const paidBefore = await Promise.all(SPOKES.map(async (side) => (await world.payouts([side])).length));
    const [moved, gone] = [traffic.choose("ethereum", "ETH", "goliath"), traffic.choose("ethereum", "USDC", "base")];
    const hashes = [await traffic.transact(moved), await traffic.transact(gone)];
    // Ethereum loses its payout of the first, which is made again, and its forward of the second, whose last leg is paid.
    hashes.push(await traffic.send(traffic.choose("base", "ETH", "ethereum")));
    hashes.push(await traffic.send(traffic.choose("goliath", "USDC", "base"), "retired"));

    await clock.until(async () => {
      const unpaid = (await Promise.all(hashes.map((hash) => this.relayer.operation(hash)))).filter(
        ({ status }) => status !== "COMPLETED",
      );
      this.depth = (await world.head("ethereum")) - forkBlock;
      world.ethereum.isSlow = this.depth > MAX_DEPTH / 3;
      if (this.depth > MAX_DEPTH) throw new Error(`${unpaid.length} transfers are unpaid after ${this.depth} blocks`);
      return unpaid.length === 0 ? undefined : `${unpaid.length} transfers are not paid before the deep reorg`;
    });
    world.ethereum.isSlow = false;
    for (const [index, side] of SPOKES.entries()) {
      this.orphans.push(...(await world.payouts([side])).slice(paidBefore[index]));
    }

    // A new deposit takes the nonce of the one that was paid, which comes back under the next.
    const newcomer = traffic.choose("ethereum", "ETH", "goliath");
    const transactions = await Promise.all([newcomer, moved].map((order) => traffic.build(order)));
    const [newcomerHash = "", movedHash = ""] = await world.ethereum.reorg(this.depth, transactions);
    traffic.record(newcomer, newcomerHash, "paid");
    traffic.record(moved, movedHash, "retired");

    // Its recipient keeps the payout, and its sender the deposit. The owner pays for it.
    const owner = computeAddress(world.chains.keys.owner);
    traffic.ledger.enter({ ...gone, sender: owner, amount: gone.amount - (gone.fee ?? 0n), fee: 0n });
    await traffic.give(owner, "USDC", gone.amount);
  }

  private async recover(): Promise<void> {
    const { world, clock, relayer, guard } = this;
    const description = join(dirname(relayer.configPath), "deployment.json");
    writeFileSync(description, JSON.stringify(world.deployment));

    await this.command("pause", "--deployment", description);
    await this.command("reconcile", "--config", relayer.configPath, "--top-up", "--send");
    await relayer.kill("SIGTERM");
    await this.command("reindex", "--config", relayer.configPath);
    relayer.start(RPC_TIMEOUT_MS.sound);
    await clock.untilCaughtUp(guard);
    // What it has said since the pause is still about the reorg.
    guard.takeAlarms();
    await this.command("unpause", "--deployment", description);
  }

  private async command(...args: string[]): Promise<void> {
    const command = new CliProcess(args);
    let how: unknown;
    void command.exited.then((code) => (how = code));
    while (how === undefined) await Promise.all([this.clock.mine(), sleep(BLOCK_MS)]);
    if (how !== 0) throw new Error([`goliath-bridge ${args.join(" ")} failed:`, ...command.output].join("\n"));
  }
}
