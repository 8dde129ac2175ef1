import { parseEther, parseUnits, ZeroAddress } from "ethers";

import { ChainKind, CHAINS } from "../../src/sdk/chains";
import { type Asset, ASSETS, type Side, SIDES, SPOKES, type World } from "./world";

export interface Order {
  origin: Side;
  destination: Side;
  asset: Asset;
  sender: string;
  recipient: string;
  amount: bigint;
  /** What `initTransfer` offers. The other forms pay the route's fee. */
  fee?: bigint;
}

// The rules are written out again here, from the public bridge's terms, so that the model shares no code with what it
// checks.
const TINYXCN = 10n ** 10n;
const MIN_WITHDRAWAL_FEES = { ETH: parseEther("0.003"), USDC: parseUnits("5", 6), XCN: parseEther("1000") };
const WITHDRAWAL_FEE_BPS = 25n;

/** Only XCN has a step, and only if Goliath is at one end. */
export function roundDown({ asset, origin, destination }: Omit<Order, "amount">, amount: bigint): bigint {
  return asset === "XCN" && [origin, destination].includes("goliath") ? amount - (amount % TINYXCN) : amount;
}

export function routeFee(order: Order): bigint {
  if (order.origin === "ethereum") return 0n;
  const [share, least] = [
    (roundDown(order, order.amount) * WITHDRAWAL_FEE_BPS) / 10_000n,
    MIN_WITHDRAWAL_FEES[order.asset],
  ];
  return roundDown(order, share > least ? share : least);
}

/** What every balance must be once all the transfers have arrived. */
export class Ledger {
  private readonly balances = new Map<string, { side: Side; asset: Asset; account: string; amount: bigint }>();
  private readonly locked = { goliath: { ETH: 0n, USDC: 0n, XCN: 0n }, base: { ETH: 0n, USDC: 0n, XCN: 0n } };

  constructor(private readonly world: World) {}

  /** Starts from what the accounts and the bridges hold now. A sender's coins also pay for gas, and are left out. */
  async open(senders: readonly string[], recipients: readonly string[]): Promise<void> {
    for (const side of SIDES) {
      for (const asset of ASSETS) {
        const { bridge } = this.world.deployment[side];
        for (const account of [bridge, ...recipients, ...(this.world.token(side, asset) ? senders : [])]) {
          const amount = await this.world.balance(side, asset, account);
          this.balances.set(`${side} ${asset} ${account}`, { side, asset, account, amount });
        }
      }
    }
  }

  /** A transfer that can never be paid goes back to its sender, less any fee. */
  enterReturned(order: Order): void {
    const { origin, asset, sender } = order;
    const fee = roundDown(order, order.fee ?? routeFee(order));
    this.add(origin, asset, sender, -fee);
    this.add(origin, asset, this.world.deployment[origin].bridge, fee);
  }

  enter(order: Order): void {
    const { origin, destination, asset, sender, recipient } = order;
    const { deployment } = this.world;
    const gross = roundDown(order, order.amount);
    const fee = roundDown(order, order.fee ?? routeFee(order));
    const net = gross - fee;
    // BridgeLock holds the originals, and Goliath's bridge holds XCN. Of a bridged token, a bridge keeps only the fee.
    const holdsFunds = (side: Side): boolean => side === "ethereum" || (side === "goliath" && asset === "XCN");

    this.add(origin, asset, sender, -gross);
    this.add(origin, asset, deployment[origin].bridge, holdsFunds(origin) ? gross : fee);
    this.add(destination, asset, recipient, net);
    if (holdsFunds(destination)) this.add(destination, asset, deployment[destination].bridge, -net);
    if (origin !== "ethereum") this.locked[origin][asset] -= net;
    if (destination !== "ethereum") this.locked[destination][asset] += net;
  }

  /** Compares every figure with the chains, and describes those that differ. */
  async audit(): Promise<{ figures: number; differences: string[] }> {
    const { world } = this;
    const figures: [name: string, expected: bigint, found: bigint][] = [];
    for (const [name, { side, asset, account, amount }] of this.balances) {
      figures.push([name, amount, await world.balance(side, asset, account)]);
    }
    for (const spoke of SPOKES) {
      for (const asset of ASSETS) {
        const [original, bridged] = [world.token("ethereum", asset), world.token(spoke, asset)];
        const [locked, name] = [this.locked[spoke][asset], `${asset} on ${spoke}`];
        figures.push(
          [`locked ${name}`, locked, await world.lock.getLockedTokens(CHAINS[spoke].kind, original ?? ZeroAddress)],
          [
            `outstanding ${name}`,
            locked,
            await world.mints[spoke].getLockedTokens(ChainKind.Eth, bridged ?? ZeroAddress),
          ],
        );
        if (bridged)
          figures.push([`supply of ${name}`, locked, (await bridged.getFunction("totalSupply")()) as bigint]);
      }
    }
    const differing = figures.filter(([, expected, found]) => expected !== found);
    const differences = differing.map(([name, expected, found]) => `${name} is ${found}, and should be ${expected}`);
    return { figures: figures.length, differences };
  }

  private add(side: Side, asset: Asset, account: string, amount: bigint): void {
    const balance = this.balances.get(`${side} ${asset} ${account}`);
    if (balance) balance.amount += amount;
  }
}
