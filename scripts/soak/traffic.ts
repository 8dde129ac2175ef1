import { JsonRpcSigner, MaxUint256, parseEther, parseUnits, type TransactionResponse, ZeroAddress } from "ethers";

import type { Dice } from "./dice";
import type { IntentClient } from "./intent-client";
import { Ledger, type Order, roundDown, routeFee } from "./ledger";
import { type Asset, ASSETS, type Side, SIDES, type World } from "./world";

const SENDERS = 4;
const RECIPIENTS = 40;

/** Fixed, to spare each transaction its estimate. */
const GAS = { gasLimit: 400_000 };

/** The least that a transfer moves, and half the most. Each is over its route's minimum. */
const SIZES = { ETH: parseEther("0.7"), USDC: parseUnits("1500", 6), XCN: parseEther("5000") };

/** Code that refuses every payment. */
const REJECTS = "0x5f5ffd";

/** The users: they send transfers of every kind, and keep the ledger of what they are owed. */
export class Traffic {
  readonly ledger: Ledger;
  /** The transactions that are on their chains for good. */
  readonly sent: { origin: Side; hash: string }[] = [];
  private readonly senders: string[];
  private readonly recipients: string[];
  /** A recipient whose ETH is held until the end. */
  private readonly stubborn: string;

  constructor(
    private readonly world: World,
    private readonly dice: Dice,
    private readonly intents: IntentClient,
  ) {
    this.ledger = new Ledger(world);
    this.senders = world.chains.accounts.slice(0, SENDERS).map(({ address }) => address);
    this.stubborn = dice.address();
    this.recipients = [this.stubborn, ...Array.from({ length: RECIPIENTS - 1 }, () => dice.address())];
  }

  /** Has each sender bridge in more than it will withdraw in a run of this length. */
  async fund(transfers: number): Promise<void> {
    const { world } = this;
    const funds = (asset: Asset): bigint => SIZES[asset] * BigInt(20 + Math.ceil(transfers / 5));
    await world.rpc("ethereum", "hardhat_setCode", this.stubborn, REJECTS);
    for (const sender of this.senders) {
      for (const asset of ASSETS) {
        const onEthereum = world.token("ethereum", asset, this.signer("ethereum", sender));
        await onEthereum?.getFunction("mint")(sender, 2n * funds(asset), GAS);
        for (const side of SIDES) {
          const token = world.token(side, asset, this.signer(side, sender));
          await token?.getFunction("approve")(world.chains.deployment[side].bridge, MaxUint256, GAS);
        }
      }
    }
    await this.ledger.open(this.senders, this.recipients);
    for (const sender of this.senders) {
      for (const asset of ASSETS) {
        await this.send({ origin: "ethereum", asset, sender, recipient: sender, amount: funds(asset) });
      }
    }
  }

  relent(): Promise<unknown> {
    return this.world.rpc("ethereum", "hardhat_setCode", this.stubborn, "0x");
  }

  /** A deposit of XCN carries dust, which must stay with its sender. */
  choose(origin: Side = this.dice.pick(SIDES)): Order {
    const { dice } = this;
    const asset = dice.pick(ASSETS);
    const amount = SIZES[asset] + dice.amountBelow(SIZES[asset]);
    const parties = { sender: dice.pick(this.senders), recipient: dice.pick(this.recipients) };
    const order = { origin, asset, ...parties, amount: origin === "goliath" ? roundDown(asset, amount) : amount };
    return dice.percent(20) ? { ...order, fee: routeFee(order) + dice.amountBelow(amount / 10n) } : order;
  }

  async send(order: Order): Promise<void> {
    this.sent.push({ origin: order.origin, hash: (await this.transact(order)).hash });
    this.ledger.enter(order);
  }

  /** Puts an order on its chain, and not in the ledger. */
  async transact(order: Order): Promise<TransactionResponse> {
    const { origin, asset, sender, recipient, amount, fee } = order;
    const signer = this.signer(origin, sender);
    const [lock, mint] = [this.world.lock.connect(signer), this.world.mint.connect(signer)];
    const token = this.world.token(origin, asset);
    const overrides = { ...GAS, value: token ? 0n : amount };

    if (fee !== undefined) {
      const [bridge, prefix] = origin === "ethereum" ? [lock, "goliath"] : [mint, "eth"];
      return bridge.initTransfer(token ?? ZeroAddress, amount, fee, 0n, `${prefix}:${recipient}`, "", overrides);
    }
    if (origin === "ethereum") {
      return token ? lock.deposit(token, amount, recipient, overrides) : lock.depositNative(recipient, overrides);
    }
    if (token) return mint.burn(token, amount, recipient, 1, overrides);
    if (this.dice.percent(25)) return mint.withdrawNative(recipient, overrides);
    this.intents.add(order);
    return signer.sendTransaction({ to: mint, ...overrides });
  }

  private signer(side: Side, address: string): JsonRpcSigner {
    return new JsonRpcSigner(this.world.providers[side], address);
  }
}
