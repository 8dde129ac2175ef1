import { rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import type { BridgeChains } from "../../src/devnet/chains";
import type { Health, Operation } from "../../src/sdk/api-types";
import { type CliProcess, spawnRelayer } from "../harness/cli-process";
import { Dice } from "./dice";
import { IntentClient } from "./intent-client";
import { CONFIRMATIONS, Network } from "./network";
import { Traffic } from "./traffic";
import { SIDES, World } from "./world";

export interface SoakOptions {
  transfers: number;
  kills: number;
  seed: string;
  realistic: boolean;
}

const BLOCK_MS = 150;
const MAX_WAIT_MS = 10_000;
const UNSHOWN_BLOCKS = 3;

const QUICK_PACE = { pollIntervalMs: BLOCK_MS, resendAfterMs: 500, retryAfterMs: 200 };

/** The default poll interval, at which the relayer keeps within Goliath's rate limits. */
const REALISTIC_PACE = { resendAfterMs: 6_000, retryAfterMs: 2_000 };

const DEATHS = ["at start", "before a broadcast", "after a broadcast", "at any moment", "at any moment"] as const;

/** How long a relayer with sound nodes may finish nothing before the run has failed. */
const PATIENCE_MS = 120_000;

async function get<Answer>(url: string, path: string): Promise<Answer> {
  return (await (await fetch(`${url}/api/v1${path}`)).json()) as Answer;
}

/** One run: the users are funded, the relayer lives and dies many times among faults, and the books are checked. */
export class Soak {
  private readonly world: World;
  private readonly dice: Dice;
  private readonly network: Network;
  private readonly intents: IntentClient;
  private readonly traffic: Traffic;
  private readonly database: string;
  private relayer: CliProcess | undefined;
  private readonly tally = { killsAtStart: 0, killsAtBroadcast: 0, reorgedDeposits: 0 };

  constructor(
    chains: BridgeChains,
    private readonly directory: string,
    private readonly options: SoakOptions,
  ) {
    // Each has dice of its own, so that the timing of one does not change the choices of another.
    this.dice = new Dice(`${options.seed} lives`);
    this.world = new World(chains);
    this.network = new Network(this.world, new Dice(`${options.seed} network`));
    this.intents = new IntentClient(chains);
    this.traffic = new Traffic(this.world, new Dice(`${options.seed} traffic`), this.intents);
    this.database = join(directory, "relayer.sqlite");
  }

  async run(): Promise<{ figures: Record<string, number>; failures: string[] }> {
    const { traffic, network, options } = this;
    await network.listen();
    try {
      await traffic.fund(options.transfers);
      await this.drain(await this.start().url);
      await this.relayer?.kill("SIGTERM");

      const funding = traffic.sent.length;
      await this.world.setRealistic(options.realistic);
      network.isFaulty = true;
      for (let life = 1; life <= options.kills; life++) {
        await this.live(funding + Math.ceil((options.transfers * life) / options.kills));
        if (life === Math.ceil(options.kills / 2)) this.deleteDatabase();
        console.log(`Kill ${life}: ${traffic.sent.length - funding} transfers sent`);
      }
      const paidAmongFaults = (await this.payouts()).length - funding;

      network.isFaulty = false;
      await traffic.relent();
      const poisoned = traffic.sent.filter(({ isPoisoned }) => isPoisoned);
      const url = await this.start().url;
      await this.drain(url, poisoned.length);
      const failures = await this.returnPoisoned(url, poisoned);
      await this.world.setRealistic(false);
      failures.push(...(await this.checkRecords(url)));
      const { figures: figuresCompared, differences } = await traffic.ledger.audit();
      const counts = {
        transfers: traffic.sent.length - funding,
        forwarded: traffic.sent.filter(({ origin, destination }) => ![origin, destination].includes("ethereum")).length,
        byIntent: this.intents.count,
        poisoned: poisoned.length,
        paidAmongFaults,
      };
      return {
        figures: { ...counts, kills: options.kills, ...this.tally, ...network.tally, figuresCompared },
        failures: [...failures, ...differences],
      };
    } finally {
      await this.relayer?.kill("SIGKILL");
      await network.close();
    }
  }

  /** The last lines that the relayer wrote. */
  get lastWords(): string[] {
    return this.relayer?.output.slice(-20) ?? [];
  }

  private start(): CliProcess {
    const { deployment, keys } = this.world.chains;
    return (this.relayer = spawnRelayer(join(this.directory, "relayer.json"), {
      deployment,
      database: this.database,
      submitterKey: keys.submitter,
      attesterKey: keys.attester,
      chains: {
        ethereum: { rpc: this.network.urls("ethereum"), confirmations: CONFIRMATIONS },
        goliath: { rpc: this.network.urls("goliath"), holdSeconds: 0 },
        base: { rpc: this.network.urls("base"), confirmations: 1, holdSeconds: 0 },
      },
      api: { port: 0, rateLimit: false },
      rpcTimeoutMs: this.network.isFaulty ? 1_500 : 10_000,
      ...(this.world.isRealistic ? REALISTIC_PACE : QUICK_PACE),
    }));
  }

  /** One life of the relayer, by the end of which `total` transfers have been sent. */
  private async live(total: number): Promise<void> {
    const { dice, traffic, network, tally } = this;
    const relayer = this.start();
    const death = dice.pick(DEATHS);
    if (death === "at start") {
      await this.sendUpTo(total);
      tally.killsAtStart++;
    } else {
      await this.sendUpTo(Math.floor((traffic.sent.length + total) / 2));
      const [url, broadcasts] = [await relayer.url, network.tally.broadcasts];
      // The faults should meet a relayer that is at work.
      await this.mineUntil(url, () => network.tally.broadcasts > broadcasts);
      if (dice.percent(60)) await this.reorg(total);
      await this.sendUpTo(total);
      await this.intents.flush(url);

      let isSprung = false;
      network.trap = async (forward) => {
        if (death !== "before a broadcast") await forward();
        if (death !== "at any moment") await relayer.kill("SIGKILL").then(() => tally.killsAtBroadcast++);
        isSprung = true;
        return "hang up";
      };
      await this.mineUntil(url, () => isSprung);
      network.trap = undefined;
      if (death === "at any moment") await sleep(dice.below(5 * BLOCK_MS));
    }
    const how = await relayer.kill("SIGKILL");
    if (how !== "SIGKILL") throw new Error(`The relayer ended by itself, with ${how}`);
  }

  private async sendUpTo(total: number): Promise<void> {
    while (this.traffic.sent.length < total) await this.traffic.send(this.traffic.next());
  }

  /** Gives up after a while, since the relayer may have nothing to send. */
  private async mineUntil(url: string, isDone: () => boolean): Promise<void> {
    const deadlineMs = Date.now() + MAX_WAIT_MS * (this.options.realistic ? 2 : 1);
    while (!isDone() && Date.now() < deadlineMs) {
      await this.intents.flush(url);
      await this.world.mine();
      await sleep(BLOCK_MS);
    }
  }

  /** Deposits are made and left for the relayer to see, then undone along with what it has delivered meanwhile. */
  private async reorg(total: number): Promise<void> {
    const { dice, traffic, world } = this;
    await this.network.reorg(async () => {
      for (let left = 1 + dice.below(3); left > 0; left--) {
        await traffic.transact(traffic.choose("ethereum"));
        this.tally.reorgedDeposits++;
      }
      const head = await world.head("ethereum");
      if (traffic.sent.length < total) await traffic.send(traffic.choose("goliath"));
      for (let waits = 0; waits < 20 && (await world.head("ethereum")) === head; waits++) await sleep(BLOCK_MS);
      await sleep(dice.below(5 * BLOCK_MS));
    });
  }

  private deleteDatabase(): void {
    for (const suffix of ["", "-wal", "-shm"]) rmSync(this.database + suffix, { force: true });
    this.intents.signAllAgain();
  }

  /** Checks that each payout which sinks its batch says why it waits, then lets the time pass in which it is returned. */
  private async returnPoisoned(url: string, poisoned: Traffic["sent"]): Promise<string[]> {
    const failures: string[] = [];
    for (const { hash } of poisoned) {
      const deadlineMs = Date.now() + PATIENCE_MS;
      const isExplained = async (): Promise<boolean> => {
        const { status, error } = await get<Operation>(url, `/bridge/status?originTxHash=${hash}`);
        return status === "DELAYED" && error?.includes("INVALID_CONTRACT_ID") === true;
      };
      while (!(await isExplained()) && Date.now() < deadlineMs) await sleep(BLOCK_MS);
      if (!(await isExplained())) failures.push(`${hash} does not say why it waits`);
    }
    const seconds = Number(await this.world.mints.goliath.returnDelay());
    for (const side of SIDES) await this.world.rpc(side, "evm_increaseTime", seconds);
    await this.drain(url);
    return failures;
  }

  /** Waits until the relayer has no more than `left` operations open. */
  private async drain(url: string, left = 0): Promise<void> {
    const heads = await Promise.all(SIDES.map((side) => this.world.head(side)));
    // What was sent just now is not in a realistic Goliath's head yet.
    const lag = this.options.realistic ? UNSHOWN_BLOCKS : 0;
    let [pending, changedAtMs] = [Infinity, Date.now()];
    for (;;) {
      await this.intents.flush(url);
      await this.world.mine();
      await sleep(BLOCK_MS);
      const { chains, relayer, problems = [] } = await get<Health>(url, "/health");
      const isRead = SIDES.every((side, index) => (chains[side]?.lastProcessedBlock ?? 0) > (heads[index] ?? 0) + lag);
      if (isRead && relayer.pendingOperations <= left && problems.length === 0) return;
      if (relayer.pendingOperations !== pending) [pending, changedAtMs] = [relayer.pendingOperations, Date.now()];
      if (Date.now() - changedAtMs > PATIENCE_MS || problems.some((problem) => problem.includes("is stopped"))) {
        throw new Error([`${pending} operations are stuck`, ...problems].join("; "));
      }
    }
  }

  /** Each payout that any chain has logged, as its origin and nonce. */
  private async payouts(): Promise<string[]> {
    const { lock, mints } = this.world;
    const logs = await Promise.all([
      lock.queryFilter(lock.filters.FinTransfer()),
      ...Object.values(mints).map((mint) => mint.queryFilter(mint.filters.FinTransfer())),
    ]);
    return logs.flat().map(({ args }) => `${args.originChain}:${args.originNonce}`);
  }

  /** What is wrong in the chains' logs or in the API's answers. */
  private async checkRecords(url: string): Promise<string[]> {
    const [{ sent }, payouts] = [this.traffic, await this.payouts()];
    const failures: string[] = [];
    // A poisoned transfer's one payout is its return.
    if (payouts.length !== sent.length || new Set(payouts).size !== sent.length) {
      failures.push(`${sent.length} transfers had ${payouts.length} payouts, of ${new Set(payouts).size} nonces`);
    }
    for (const { origin, hash, isPoisoned } of sent) {
      const { status } = await get<Operation>(url, `/bridge/status?originTxHash=${hash}`);
      if (status !== (isPoisoned ? "EXPIRED" : "COMPLETED")) failures.push(`${hash} from ${origin} is ${status}`);
    }
    return failures;
  }
}
