import { setTimeout as sleep } from "node:timers/promises";

import { Dice } from "./dice";
import { IntentClient } from "./intent-client";
import { Network } from "./network";
import { OverdueCheck } from "./overdue-check";
import { checkRecords } from "./records";
import { Relayer } from "./relayer";
import { type Sent, Traffic } from "./traffic";
import { BLOCK_MS, SIDES, type World } from "./world";

export interface SoakOptions {
  transfers: number;
  kills: number;
  seed: string;
  realistic: boolean;
}

const UNSHOWN_BLOCKS = 3;

const TRANSFERS_PER_BLOCK = 20;
const TICKS_PER_COLLECTION = 40;

/** Well within the confirmations. */
const MAX_REORG_DEPTH = 7;

const RPC_TIMEOUT_MS = { sound: 10_000, faulty: 1_500 };

/** How long a life waits for a broadcast. The relayer may have nothing to send. */
const MAX_WAIT_MS = { quick: 3_000, realistic: 20_000 };

const DEATHS = ["at start", "before a broadcast", "after a broadcast", "at any moment", "at any moment"] as const;

/** How long a relayer with sound nodes may get no further before the run has failed. */
const PATIENCE_MS = 120_000;

/** One run: the users are funded, the relayer lives and dies many times among faults, and the books are checked. */
export class Soak {
  readonly relayer: Relayer;
  private readonly dice: Dice;
  private readonly network: Network;
  private readonly intents: IntentClient;
  private readonly traffic: Traffic;
  private readonly overdue: OverdueCheck;
  private readonly tally = { killsAtStart: 0, killsAtBroadcast: 0, reorgs: 0, reorgedDeposits: 0, reorgedPayouts: 0 };

  constructor(
    private readonly world: World,
    directory: string,
    private readonly options: SoakOptions,
  ) {
    // Each has dice of its own, so that the timing of one does not change the choices of another.
    this.dice = new Dice(`${options.seed} lives`);
    this.network = new Network(world, new Dice(`${options.seed} network`));
    this.relayer = new Relayer(world, this.network.endpoints, directory);
    this.intents = new IntentClient(world);
    this.traffic = new Traffic(world, new Dice(`${options.seed} traffic`), this.intents, options.transfers);
    this.overdue = new OverdueCheck(this.relayer, this.traffic.sent);
  }

  async run(): Promise<{ figures: Record<string, number>; failures: string[] }> {
    const { world, traffic, network, relayer, overdue } = this;
    await network.listen();
    try {
      await this.fund();
      const funding = traffic.sent.length;
      await this.liveAmongFaults();
      const paidAmongFaults = (await world.payouts()).length - funding;
      const unexplained = await this.finish();

      const wrongRecords = await checkRecords(world, relayer, traffic.sent);
      const { figures: figuresCompared, differences } = await traffic.ledger.audit();
      const counts = {
        transfers: traffic.sent.length - funding,
        forwarded: traffic.sent.filter(({ origin, destination }) => ![origin, destination].includes("ethereum")).length,
        byIntent: this.intents.count,
        poisoned: traffic.poisoned.length,
        paidAmongFaults,
        kills: this.options.kills,
      };
      return {
        figures: { ...counts, ...this.tally, ...network.tally, ...overdue.tally, figuresCompared },
        failures: [...overdue.failures.values(), ...unexplained, ...wrongRecords, ...differences],
      };
    } finally {
      await relayer.kill("SIGKILL");
      await network.close();
    }
  }

  /** The senders bridge in what they will need, with no faults. */
  private async fund(): Promise<void> {
    await this.traffic.fund();
    await this.world.stopMiningEachSend();
    this.relayer.start(RPC_TIMEOUT_MS.sound);
    await this.drain();
    await this.relayer.kill("SIGTERM");
  }

  private async liveAmongFaults(): Promise<void> {
    const { traffic, options } = this;
    const funding = traffic.sent.length;
    if (options.realistic) await this.world.setRealistic(true);
    this.network.isFaulty = true;
    for (let life = 1; life <= options.kills; life++) {
      const startedAtMs = Date.now();
      await this.live(funding + Math.ceil((options.transfers * life) / options.kills));
      if (life === Math.ceil(options.kills / 2)) {
        this.relayer.deleteDatabase();
        await this.intents.signUnpaidAgain();
      }
      this.world.freeTraces();
      const seconds = ((Date.now() - startedAtMs) / 1000).toFixed(1);
      console.log(`Kill ${life}, after ${seconds} s: ${traffic.sent.length - funding} transfers sent`);
    }
    this.network.isFaulty = false;
  }

  /** With the faults over, every transfer is paid or returned. Says which payouts that sink a batch did not say why. */
  private async finish(): Promise<string[]> {
    const { world, traffic } = this;
    await traffic.relent();
    this.relayer.start(RPC_TIMEOUT_MS.sound);
    await this.drain(traffic.poisoned.length);
    const failures = await this.findUnexplained(traffic.poisoned);

    const seconds = Number(await world.mints.goliath.returnDelay());
    for (const side of SIDES) await world.rpc(side, "evm_increaseTime", seconds);
    await this.drain();
    if (world.isRealistic) await world.setRealistic(false);
    return failures;
  }

  /** One life of the relayer, by the end of which `total` transfers have been sent. */
  private async live(total: number): Promise<void> {
    const { dice, traffic, network, relayer, tally } = this;
    relayer.start(RPC_TIMEOUT_MS.faulty);
    const death = dice.pick(DEATHS);
    if (death === "at start") {
      await this.sendUpTo(total);
      tally.killsAtStart++;
    } else {
      const { broadcasts } = network.tally;
      // The faults should meet a relayer that is at work.
      await Promise.all([
        this.sendUpTo(total - Math.floor((total - traffic.sent.length) / 4)),
        relayer.url.then(() => this.tickUntil(() => network.tally.broadcasts > broadcasts)),
      ]);
      if (dice.percent(60)) await this.reorg();

      let isSprung = false;
      network.trap = async (forward) => {
        if (death !== "before a broadcast") await forward();
        if (death !== "at any moment") await relayer.kill("SIGKILL").then(() => tally.killsAtBroadcast++);
        isSprung = true;
        return "hang up";
      };
      await Promise.all([this.sendUpTo(total), this.tickUntil(() => isSprung)]);
      network.trap = undefined;
      if (death === "at any moment") for (let left = dice.below(5); left > 0; left--) await this.tick();
    }
    const how = await relayer.kill("SIGKILL");
    if (how !== "SIGKILL") throw new Error(`The relayer ended by itself, with ${how}`);
  }

  /** When this returns, every transfer that has been sent is in a block. */
  private async sendUpTo(total: number): Promise<void> {
    const { traffic } = this;
    while (traffic.sent.length < total) {
      await traffic.send(traffic.next());
      if (traffic.sent.length % TRANSFERS_PER_BLOCK === 0 || traffic.sent.length === total) await this.mine();
    }
  }

  private async mine(): Promise<void> {
    const { length } = this.traffic.sent;
    await this.world.mine();
    this.overdue.noteMined(length);
  }

  /** A block on each chain, and a block's time in which users post their intents and ask about their transfers. */
  private async tick(): Promise<void> {
    const url = await this.relayer.url;
    await Promise.all([sleep(BLOCK_MS), this.mine(), this.intents.flush(url), this.overdue.look()]);
  }

  private async tickUntil(isDone: () => boolean): Promise<void> {
    const deadlineMs = Date.now() + MAX_WAIT_MS[this.options.realistic ? "realistic" : "quick"];
    while (!isDone() && Date.now() < deadlineMs) await this.tick();
  }

  /** Deposits are made and left for the relayer to see, then undone along with what it has delivered meanwhile. */
  private async reorg(): Promise<void> {
    const { dice, traffic, world, tally } = this;
    const [forkBlock, depth] = [await world.head("ethereum"), 2 + dice.below(MAX_REORG_DEPTH - 1)];
    for (let left = 1 + dice.below(3); left > 0; left--) {
      await traffic.transact(traffic.choose("ethereum"));
      tally.reorgedDeposits++;
    }
    for (let block = 0; block < depth; block++) await this.tick();
    tally.reorgedPayouts += (await world.lock.queryFilter(world.lock.filters.FinTransfer(), forkBlock + 1)).length;
    await world.ethereum.reorg(depth);
    tally.reorgs++;
  }

  private async findUnexplained(poisoned: readonly Sent[]): Promise<string[]> {
    const failures: string[] = [];
    for (const { hash } of poisoned) {
      const deadlineMs = Date.now() + PATIENCE_MS;
      const isExplained = async (): Promise<boolean> => {
        const { status, error } = await this.relayer.operation(hash);
        return status === "DELAYED" && error?.includes("INVALID_CONTRACT_ID") === true;
      };
      while (!(await isExplained()) && Date.now() < deadlineMs) await this.tick();
      if (!(await isExplained())) failures.push(`${hash} does not say why it waits`);
    }
    return failures;
  }

  /** Waits until the relayer has no more than `left` operations open. */
  private async drain(left = 0): Promise<void> {
    const heads = await Promise.all(SIDES.map((side) => this.world.head(side)));
    // What was sent just now is not in a realistic Goliath's head yet.
    const lag = this.options.realistic ? UNSHOWN_BLOCKS : 0;
    let [progress, changedAtMs] = ["", Date.now()];
    for (let ticks = 1; ; ticks++) {
      await this.tick();
      if (ticks % TICKS_PER_COLLECTION === 0) this.world.freeTraces();
      const { chains, relayer, problems = [] } = await this.relayer.health();
      const unread = SIDES.map((side, index) =>
        Math.max((heads[index] ?? 0) + lag + 1 - (chains[side]?.lastProcessedBlock ?? 0), 0),
      );
      if (unread.every((blocks) => blocks === 0) && relayer.pendingOperations <= left && problems.length === 0) return;
      const now = `${relayer.pendingOperations} operations are open, and ${unread.join(", ")} blocks unread`;
      if (now !== progress) [progress, changedAtMs] = [now, Date.now()];
      if (Date.now() - changedAtMs > PATIENCE_MS || problems.some((problem) => problem.includes("is stopped"))) {
        throw new Error([`Stuck: ${progress}`, ...problems].join("; "));
      }
    }
  }
}
