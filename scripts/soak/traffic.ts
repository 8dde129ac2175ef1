import {
  ContractFactory,
  type ContractTransaction,
  JsonRpcSigner,
  MaxUint256,
  parseEther,
  parseUnits,
  toBeHex,
  ZeroAddress,
} from "ethers";

import { CHAINS } from "../../src/sdk/chains";
import { forwardingRecipient } from "../harness/mocks.generated";
import type { Dice } from "./dice";
import type { IntentClient } from "./intent-client";
import { Ledger, type Order, roundDown, routeFee } from "./ledger";
import { type Asset, ASSETS, type Side, SIDES, SPOKES, type World } from "./world";

const SENDERS = 4;
const RECIPIENTS = 40;

/** Fixed, to spare each transaction its estimate. */
const GAS = { gasLimit: 400_000n };

/** Users outbid every spike, since Anvil forgets a transaction that the base fee has overtaken. */
const ETHEREUM_FEES = { maxFeePerGas: parseUnits("5000", "gwei"), maxPriorityFeePerGas: parseUnits("1", "gwei") };

/** The least that a transfer moves, and half the most. Each is over its route's minimum. */
const SIZES = { ETH: parseEther("0.7"), USDC: parseUnits("1500", 6), XCN: parseEther("5000") };

/** Code that refuses every payment. */
const REJECTS = "0x5f5ffd";

/** One transfer in this many, starting early, is XCN for the poisoned recipient. */
const POISON_EVERY = 16;

/** A longer run spreads this many over its length. Each is returned in a transaction of its own, about one a second. */
const MAX_POISONED = 64;

/** A transfer is retired if it was paid under a nonce that a deep reorg has taken away. */
export type Fate = "paid" | "returned" | "retired";

/** A transaction that is on its chain for good. */
export interface Sent {
  origin: Side;
  destination: Side;
  hash: string;
  fate: Fate;
}

/** The users: they send transfers of every kind, and keep the ledger of what they are owed. */
export class Traffic {
  readonly ledger: Ledger;
  readonly sent: Sent[] = [];
  private readonly senders: string[];
  private readonly recipients: string[];
  /** A recipient whose ETH is held until the end. */
  private readonly stubborn: string;
  /** A contract on Goliath that forwards XCN to a system address, which halts any transaction that pays it. */
  private poisonedRecipient = "";

  constructor(
    private readonly world: World,
    private readonly dice: Dice,
    private readonly intents: IntentClient,
    private readonly transfers: number,
  ) {
    this.ledger = new Ledger(world);
    this.senders = world.chains.accounts.slice(0, SENDERS).map(({ address }) => address);
    this.stubborn = dice.address();
    this.recipients = [this.stubborn, ...Array.from({ length: RECIPIENTS - 1 }, () => dice.address())];
  }

  get poisoned(): Sent[] {
    return this.sent.filter(({ fate }) => fate === "returned");
  }

  /** Has each sender bridge in more than it will withdraw. */
  async fund(): Promise<void> {
    const { world } = this;
    const funds = (asset: Asset): bigint => SIZES[asset] * BigInt(20 + Math.ceil(this.transfers / 12));
    await world.rpc("ethereum", "hardhat_setCode", this.stubborn, REJECTS);
    const { abi, bytecode } = forwardingRecipient;
    const factory = new ContractFactory(abi, bytecode, await world.providers.goliath.getSigner());
    this.poisonedRecipient = await (await factory.deploy(toBeHex(2, 20))).getAddress();
    for (const sender of this.senders) {
      for (const asset of ASSETS) {
        await this.give(sender, asset, 3n * funds(asset));
        for (const side of SIDES) {
          const token = world.token(side, asset, this.signer(side, sender));
          await token?.getFunction("approve")(world.deployment[side].bridge, MaxUint256, GAS);
        }
      }
    }
    await this.ledger.open(this.senders, this.recipients);
    for (const sender of this.senders) {
      for (const asset of ASSETS) {
        const order = { origin: "ethereum", asset, sender, recipient: sender, amount: funds(asset) } as const;
        for (const destination of SPOKES) await this.send({ ...order, destination });
      }
    }
  }

  /** Mints a token on Ethereum. Everyone has ETH already. */
  async give(account: string, asset: Asset, amount: bigint): Promise<void> {
    const mint = this.world.token("ethereum", asset)?.getFunction("mint");
    const transaction = await mint?.populateTransaction(account, amount, { ...GAS, ...ETHEREUM_FEES });
    if (transaction) await this.signer("ethereum", account).sendUncheckedTransaction(transaction);
  }

  relent(): Promise<unknown> {
    return this.world.rpc("ethereum", "hardhat_setCode", this.stubborn, "0x");
  }

  /** XCN that leaves as a token carries dust, which must stay with its sender. */
  choose(
    origin: Side = this.dice.pick(SIDES),
    asset: Asset = this.dice.pick(ASSETS),
    destination: Side = this.dice.pick(SIDES.filter((side) => side !== origin)),
  ): Order {
    const { dice } = this;
    const amount = SIZES[asset] + dice.amountBelow(SIZES[asset]);
    const way = { origin, destination, asset, sender: dice.pick(this.senders), recipient: dice.pick(this.recipients) };
    const order = { ...way, amount: origin === "goliath" ? roundDown(way, amount) : amount };
    return dice.percent(20) ? { ...order, fee: routeFee(order) + dice.amountBelow(amount / 10n) } : order;
  }

  /** The next order of the run. */
  next(): Order {
    const every = Math.max(POISON_EVERY, Math.ceil(this.transfers / MAX_POISONED));
    if (this.sent.length % every !== every - 1) return this.choose();
    // From Base it is the second leg that sticks, and the way back has two legs as well.
    const origin = this.poisoned.length % 2 === 0 ? "base" : "ethereum";
    return { ...this.choose(origin, "XCN", "goliath"), recipient: this.poisonedRecipient };
  }

  async send(
    order: Order,
    fate: Fate = order.recipient === this.poisonedRecipient ? "returned" : "paid",
  ): Promise<string> {
    const hash = await this.transact(order);
    this.record(order, hash, fate);
    return hash;
  }

  record(order: Order, hash: string, fate: Fate): void {
    this.sent.push({ origin: order.origin, destination: order.destination, hash, fate });
    if (fate === "returned") this.ledger.enterReturned(order);
    else this.ledger.enter(order);
  }

  /** Puts an order on its chain, and not in the ledger. */
  async transact(order: Order): Promise<string> {
    // Unchecked, since a realistic Goliath would show it only seconds later.
    return this.signer(order.origin, order.sender).sendUncheckedTransaction(await this.build(order));
  }

  async build(order: Order): Promise<ContractTransaction> {
    const { origin, destination, asset, sender, recipient, amount, fee } = order;
    const { lock } = this.world;
    const mint = this.world.mints[origin === "base" ? origin : "goliath"];
    const token = this.world.token(origin, asset);
    const overrides = { ...GAS, ...(origin === "ethereum" && ETHEREUM_FEES), from: sender, value: token ? 0n : amount };

    // The short forms go only to a bridge's default chain.
    if (fee !== undefined || destination !== (origin === "ethereum" ? "goliath" : "ethereum")) {
      const [bridge, to] = [origin === "ethereum" ? lock : mint, `${CHAINS[destination].prefix}:${recipient}`];
      return bridge.initTransfer.populateTransaction(
        token ?? ZeroAddress,
        amount,
        fee ?? routeFee(order),
        0n,
        to,
        "",
        overrides,
      );
    }
    if (origin === "ethereum") {
      if (token) return lock.deposit.populateTransaction(token, amount, recipient, overrides);
      return lock.depositNative.populateTransaction(recipient, overrides);
    }
    if (token) return mint.burn.populateTransaction(token, amount, recipient, 1, overrides);
    if (this.dice.percent(25)) return mint.withdrawNative.populateTransaction(recipient, overrides);
    this.intents.add(order);
    return { to: await mint.getAddress(), data: "0x", ...overrides };
  }

  private signer(side: Side, address: string): JsonRpcSigner {
    return new JsonRpcSigner(this.world.providers[side], address);
  }
}
