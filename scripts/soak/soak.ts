import { Clock } from "./clock";
import { DeepReorg } from "./deep-reorg";
import { Dice } from "./dice";
import { Guard } from "./guard";
import { IntentClient } from "./intent-client";
import { Network } from "./network";
import { OverdueCheck } from "./overdue-check";
import { checkRecords } from "./records";
import { Relayer, RPC_TIMEOUT_MS } from "./relayer";
import { Traffic } from "./traffic";
import { SIDES, type World } from "./world";

export interface SoakOptions {
  transfers: number;
  kills: number;
  seed: string;
  realistic: boolean;
}

const TRANSFERS_PER_BLOCK = 20;

/** Well within the confirmations. */
const MAX_REORG_DEPTH = 7;

/** How long a life waits for a broadcast. The relayer may have nothing to send. */
const MAX_WAIT_MS = { quick: 3_000, realistic: 20_000 };

const DEATHS = ["at start", "before a broadcast", "after a broadcast", "at any moment", "at any moment"] as const;

/** One run: the users are funded, the relayer lives and dies many times among faults, and the books are checked. */
export class Soak {
  private readonly relayer: Relayer;
  private guard: Guard | undefined;
  private readonly dice: Dice;
  private readonly network: Network;
  private readonly guardNetwork: Network;
  private readonly intents: IntentClient;
  private readonly traffic: Traffic;
  private readonly overdue: OverdueCheck;
  private readonly clock: Clock;
  private readonly tally = { killsAtStart: 0, killsAtBroadcast: 0, reorgs: 0, reorgedDeposits: 0, reorgedPayouts: 0 };

  constructor(
    private readonly world: World,
    private readonly directory: string,
    private readonly options: SoakOptions,
  ) {
    // Each has dice of its own, so that the timing of one does not change the choices of another.
    this.dice = new Dice(`${options.seed} lives`);
    this.network = new Network(world, new Dice(`${options.seed} network`), "relayer");
    this.guardNetwork = new Network(world, new Dice(`${options.seed} guard`), "guard");
    this.relayer = new Relayer(world, this.network.endpoints, directory);
    this.intents = new IntentClient(world);
    this.traffic = new Traffic(world, new Dice(`${options.seed} traffic`), this.intents, options.transfers);
    this.overdue = new OverdueCheck(this.relayer, this.traffic.sent);
    this.clock = new Clock(world, this.relayer, this.intents, this.overdue);
  }

  get lastWords(): string[] {
    return ["The guard:", ...(this.guard?.lastWords ?? []), "The relayer:", ...this.relayer.lastWords];
  }

  async run(): Promise<{ figures: Record<string, number>; failures: string[] }> {
    const { world, traffic, network, guardNetwork, relayer, overdue, options } = this;
    await Promise.all([network.listen(), guardNetwork.listen()]);
    guardNetwork.isFaulty = true;
    const guard = (this.guard = new Guard(world, guardNetwork.endpoints, this.directory, options.realistic));
    const deepReorg = new DeepReorg(world, this.clock, traffic, relayer, guard);
    try {
      await this.fund();
      const funding = traffic.sent.length;
      await this.liveAmongFaults();
      const paidAmongFaults = (await world.payouts()).length - funding;
      await this.finish(guard, deepReorg);

      const wrongRecords = await checkRecords(world, relayer, traffic.sent, deepReorg.orphans);
      const { figures: figuresCompared, differences } = await traffic.ledger.audit();
      await relayer.kill("SIGTERM");
      const figures = {
        transfers: traffic.sent.length - funding,
        forwarded: traffic.sent.filter(({ origin, destination }) => ![origin, destination].includes("ethereum")).length,
        byIntent: this.intents.count,
        poisoned: traffic.poisoned.length,
        paidAmongFaults,
        transactions: await world.transactionsOf(world.chains.keys.submitter),
        kills: options.kills,
        ...this.tally,
        deepReorgBlocks: deepReorg.depth,
        ...network.tally,
        ...overdue.tally,
        guardLags: guardNetwork.lags,
        guardOmittedLogs: guardNetwork.tally.omittedLogs,
        relayerPeakMegabytes: relayer.peakMegabytes,
        guardPeakMegabytes: guard.peakMegabytes,
        figuresCompared,
      };
      return { figures, failures: [...overdue.failures.values(), ...wrongRecords, ...differences] };
    } finally {
      await Promise.all([relayer.kill("SIGKILL"), guard.kill()]);
      await Promise.all([network.close(), guardNetwork.close()]);
    }
  }

  /** The senders bridge in what they will need, with no faults. */
  private async fund(): Promise<void> {
    await this.traffic.fund();
    await this.world.stopMiningEachSend();
    this.relayer.start(RPC_TIMEOUT_MS.sound);
    await this.clock.untilCaughtUp(this.relayer, 0);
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
      this.requireQuietGuard();
      const seconds = ((Date.now() - startedAtMs) / 1000).toFixed(1);
      console.log(`Kill ${life}, after ${seconds} s: ${traffic.sent.length - funding} transfers sent`);
    }
    this.network.isFaulty = false;
  }

  /** With the relayer's faults over, every transfer is paid, or comes through the deep reorg and is then returned. */
  private async finish(guard: Guard, deepReorg: DeepReorg): Promise<void> {
    const { world, traffic, clock, relayer } = this;
    await traffic.relent();
    relayer.start(RPC_TIMEOUT_MS.sound);
    await clock.untilCaughtUp(relayer, traffic.poisoned.length);
    await this.requireReasons();
    // A guard that had fallen behind would be quiet for no good reason.
    await clock.untilCaughtUp(guard);
    this.requireQuietGuard();

    console.log("All is paid that can be. Now the deep reorg");
    await deepReorg.run();
    console.log(`Recovered from a reorg of ${deepReorg.depth} blocks`);

    const seconds = Number(await world.mints.goliath.returnDelay());
    for (const side of SIDES) await world.rpc(side, "evm_increaseTime", seconds);
    await clock.untilCaughtUp(relayer, 0);
    await clock.untilCaughtUp(guard);
    this.requireQuietGuard();
    if (world.isRealistic) await world.setRealistic(false);
  }

  private requireQuietGuard(): void {
    const alarms = this.guard?.takeAlarms() ?? [];
    if (alarms.length > 0) throw new Error(["The guard has acted without cause:", ...alarms].join("\n"));
  }

  /** Each payout that sinks a batch has to say so. */
  private async requireReasons(): Promise<void> {
    let silent = this.traffic.poisoned;
    await this.clock.until(async () => {
      const answers = await Promise.all(silent.map(({ hash }) => this.relayer.operation(hash)));
      silent = silent.filter((_, index) => {
        const { status, error } = answers[index] ?? {};
        return status !== "DELAYED" || !error?.includes("INVALID_CONTRACT_ID");
      });
      return silent[0] && `${silent.length} transfers do not say why they wait, such as ${silent[0].hash}`;
    });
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
      if (death === "at any moment") for (let left = dice.below(5); left > 0; left--) await this.clock.tick();
    }
    const how = await relayer.kill("SIGKILL");
    if (how !== "SIGKILL") throw new Error(`The relayer ended by itself, with ${how}`);
  }

  /** When this returns, every transfer that has been sent is in a block. */
  private async sendUpTo(total: number): Promise<void> {
    const { traffic } = this;
    while (traffic.sent.length < total) {
      await traffic.send(traffic.next());
      if (traffic.sent.length % TRANSFERS_PER_BLOCK === 0 || traffic.sent.length === total) await this.clock.mine();
    }
  }

  private async tickUntil(isDone: () => boolean): Promise<void> {
    const deadlineMs = Date.now() + MAX_WAIT_MS[this.options.realistic ? "realistic" : "quick"];
    while (!isDone() && Date.now() < deadlineMs) await this.clock.tick();
  }

  /** Deposits are made and left for the relayer to see, then undone along with what it has delivered meanwhile. */
  private async reorg(): Promise<void> {
    const { dice, traffic, world, tally } = this;
    const [forkBlock, depth] = [await world.head("ethereum"), 2 + dice.below(MAX_REORG_DEPTH - 1)];
    for (let left = 1 + dice.below(3); left > 0; left--) {
      await traffic.transact(traffic.choose("ethereum"));
      tally.reorgedDeposits++;
    }
    for (let block = 0; block < depth; block++) await this.clock.tick();
    tally.reorgedPayouts += (await world.lock.queryFilter(world.lock.filters.FinTransfer(), forkBlock + 1)).length;
    await world.ethereum.reorg(depth);
    tally.reorgs++;
  }
}
