import { parseEther, parseUnits, ZeroAddress } from "ethers";

import { ChainKind } from "../../src/sdk/chains";
import { type Asset, ASSETS, type Side, SIDES, type World } from "./world";

export interface Order {
  origin: Side;
  asset: Asset;
  sender: string;
  recipient: string;
  amount: bigint;
  /** What `initTransfer` offers. The other forms pay the route's fee. */
  fee?: bigint;
}

// The rules are written out again here, from the public bridge's terms, so that the model shares no code with what it
// checks.
const STEPS = { ETH: 1n, USDC: 1n, XCN: 10n ** 10n };
const MIN_WITHDRAWAL_FEES = { ETH: parseEther("0.003"), USDC: parseUnits("5", 6), XCN: parseEther("1000") };
const WITHDRAWAL_FEE_BPS = 25n;

export function roundDown(asset: Asset, amount: bigint): bigint {
  return amount - (amount % STEPS[asset]);
}

export function routeFee({ origin, asset, amount }: Order): bigint {
  if (origin === "ethereum") return 0n;
  const share = (amount * WITHDRAWAL_FEE_BPS) / 10_000n;
  return roundDown(asset, share > MIN_WITHDRAWAL_FEES[asset] ? share : MIN_WITHDRAWAL_FEES[asset]);
}

/** What every balance must be once all the transfers have arrived. */
export class Ledger {
  private readonly balances = new Map<string, { side: Side; asset: Asset; account: string; amount: bigint }>();
  private readonly locked = { ETH: 0n, USDC: 0n, XCN: 0n };

  constructor(private readonly world: World) {}

  /** Starts from what the accounts and the bridges hold now. A sender's coins also pay for gas, and are left out. */
  async open(senders: readonly string[], recipients: readonly string[]): Promise<void> {
    for (const side of SIDES) {
      for (const asset of ASSETS) {
        const { bridge } = this.world.chains.deployment[side];
        for (const account of [bridge, ...recipients, ...(this.world.token(side, asset) ? senders : [])]) {
          const amount = await this.world.balance(side, asset, account);
          this.balances.set(`${side} ${asset} ${account}`, { side, asset, account, amount });
        }
      }
    }
  }

  /** A deposit that can never be paid goes back to its sender, less any fee. */
  enterReturned(order: Order): void {
    const fee = roundDown(order.asset, order.fee ?? 0n);
    this.add("ethereum", order.asset, order.sender, -fee);
    this.add("ethereum", order.asset, this.world.chains.deployment.ethereum.bridge, fee);
  }

  enter(order: Order): void {
    const { origin, asset, sender, recipient } = order;
    const { ethereum, goliath } = this.world.chains.deployment;
    const gross = roundDown(asset, order.amount);
    const fee = roundDown(asset, order.fee ?? routeFee(order));
    const net = gross - fee;
    const isDeposit = origin === "ethereum";

    this.add(origin, asset, sender, -gross);
    this.add(isDeposit ? "goliath" : "ethereum", asset, recipient, net);
    this.add("ethereum", asset, ethereum.bridge, isDeposit ? gross : -net);
    // BridgeMint pays and takes XCN. Of a bridged token it keeps only the fee.
    if (asset === "XCN") this.add("goliath", asset, goliath.bridge, isDeposit ? -net : gross);
    else if (!isDeposit) this.add("goliath", asset, goliath.bridge, fee);
    this.locked[asset] += isDeposit ? net : -net;
  }

  /** Compares every figure with the chains, and describes those that differ. */
  async audit(): Promise<{ figures: number; differences: string[] }> {
    const { world } = this;
    const figures: [name: string, expected: bigint, found: bigint][] = [];
    for (const [name, { side, asset, account, amount }] of this.balances) {
      figures.push([name, amount, await world.balance(side, asset, account)]);
    }
    for (const asset of ASSETS) {
      const [original, bridged] = [world.token("ethereum", asset), world.token("goliath", asset)];
      const locked = this.locked[asset];
      figures.push(
        [`locked ${asset}`, locked, await world.lock.getLockedTokens(ChainKind.Goliath, original ?? ZeroAddress)],
        [`outstanding ${asset}`, locked, await world.mint.getLockedTokens(ChainKind.Eth, bridged ?? ZeroAddress)],
      );
      if (bridged) figures.push([`supply of ${asset}`, locked, (await bridged.getFunction("totalSupply")()) as bigint]);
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
