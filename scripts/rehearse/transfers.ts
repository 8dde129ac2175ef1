import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

import { type ContractTransactionResponse, Wallet, ZeroAddress } from "ethers";

import {
  applyFeeRule,
  type FeeRule,
  formatAmount,
  getMinimumAmount,
  normalizeAmount,
  XCN_EVM_DECIMALS,
} from "../../src/amounts";
import { type BridgedChain, defaultChainOf } from "../../src/deployment/bridged-chains";
import { type ChainParameters, type RouteParameters, routesTo } from "../../src/deployment/chain-parameters";
import { USER_KEYS } from "../../src/deployment/development-keys";
import { PATHS } from "../../src/relayer/api/paths";
import type { Operation } from "../../src/sdk/api-types";
import { connectBridge } from "../../src/sdk/bridge-contract";
import { CHAINS } from "../../src/sdk/chains";
import type { Deployment } from "../../src/sdk/deployment";
import type { RpcProvider } from "../../src/sdk/rpc-provider";
import { BridgedToken__factory, BridgeLock__factory, BridgeMint__factory } from "../../typechain-types";
import type { Stage } from "./stage";

const DELIVERY_TIMEOUT_MS = 120_000;

/** One token on one chain, with its route to another. Its terms come from the parameter file, so that wrong wiring shows. */
interface End extends RouteParameters {
  side: BridgedChain;
  provider: RpcProvider;
  bridge: string;
  address: string;
  rule: FeeRule;
}

export class RoundTrips {
  constructor(
    private readonly stage: Stage,
    private readonly deployment: Deployment,
    private readonly apiUrl: string,
    /** The chains that make no blocks of their own. */
    private readonly mined: RpcProvider[],
  ) {}

  /** Takes a token from Ethereum over `stops` and back, to a new account, and compares every figure with its parameters. */
  async take(symbol: string, stops: BridgedChain[]): Promise<void> {
    const path: BridgedChain[] = ["ethereum", ...stops, "ethereum"];
    const hops = path.slice(1).map((to, index) => {
      const from = path[index] as BridgedChain;
      return [this.end(symbol, from, to), this.end(symbol, to, from)] as const;
    });
    if (hops.some(([from]) => !from.isOutboundOpen)) return console.log(`${symbol} is not open both ways: skipped.`);

    // Well above all the minimums, and with dust if the route has any.
    const { decimals } = this.end(symbol, "ethereum", "goliath");
    const minimums = hops.map(([from]) => normalizeAmount(getMinimumAmount(from.rule), from.decimals, decimals));
    let amount = 3n * minimums.reduce((sum, minimum) => sum + minimum) + 1n;
    const [senderKey = "", holderKey = ""] = USER_KEYS;
    for (const [from, to] of hops) {
      const sender = new Wallet(from.side === "ethereum" ? senderKey : holderKey, from.provider);
      const recipient = to.side === "ethereum" ? Wallet.createRandom() : new Wallet(holderKey);
      amount = await this.cross(from, to, sender, recipient.address, amount);
    }
  }

  private end(symbol: string, side: BridgedChain, other: BridgedChain): End {
    const find = (from: BridgedChain, to: BridgedChain): RouteParameters =>
      routesTo(this.stage.parameters[from] as ChainParameters, from, to).find((route) => route.symbol === symbol) ??
      assert.fail(`No ${symbol}`);
    const precisions = [side, other, "ethereum" as const].map((chain) =>
      chain === "goliath" && symbol === CHAINS.goliath.coin
        ? XCN_EVM_DECIMALS
        : find(chain, defaultChainOf(chain)).decimals,
    );
    const route = find(side, other);
    const rule = { ...route, step: 10n ** BigInt(route.decimals - Math.min(...precisions)) };
    const { bridge, tokens } = this.deployment[side] ?? assert.fail(`The description has no ${side}`);
    const provider = this.stage.providers[side] as RpcProvider;
    return { ...route, side, provider, bridge, address: tokens[symbol] ?? ZeroAddress, rule };
  }

  private async cross(from: End, to: End, sender: Wallet, recipient: string, amount: bigint): Promise<bigint> {
    const { gross, fee, net } = applyFeeRule(amount, from.rule);
    const expected = normalizeAmount(net, from.decimals, to.decimals);
    const subject = `${from.symbol} from ${from.side} to ${to.side}`;
    const [feesBefore, balanceBefore] = [await this.fees(from), await this.balance(to, recipient)];

    // A coin that carries dust is refused, where a token's dust stays with its sender.
    const { hash } = await this.send(from, to, sender, recipient, from.address === ZeroAddress ? gross : amount);
    const operation = await this.awaitDelivery(hash, subject);

    const found = {
      received: (await this.balance(to, recipient)) - balanceBefore,
      reported: BigInt(operation.outputAmount),
      fee: (await this.fees(from)) - feesBefore,
    };
    const wanted = { received: expected, reported: expected, fee };
    console.log(
      `${subject}: ${formatAmount(gross, from.decimals)} sent, ${formatAmount(found.received, to.decimals)} received.`,
    );
    assert.deepEqual(found, wanted);
    for (const { side } of [from, to]) if (side !== "ethereum") await this.checkLedger(from.symbol, side);
    return expected;
  }

  private async send(
    from: End,
    to: End,
    sender: Wallet,
    recipient: string,
    amount: bigint,
  ): Promise<ContractTransactionResponse> {
    const { side, bridge, address } = from;
    const [lock, mint] = [BridgeLock__factory.connect(bridge, sender), BridgeMint__factory.connect(bridge, sender)];
    const value = address === ZeroAddress ? amount : 0n;
    if (value === 0n) await (await BridgedToken__factory.connect(address, sender).approve(bridge, amount)).wait();
    if (to.side !== defaultChainOf(side)) {
      const { fee } = applyFeeRule(amount, from.rule);
      return lock.initTransfer(address, amount, fee, 0, `${CHAINS[to.side].prefix}:${recipient}`, "", { value });
    }
    if (value > 0n) return (side === "ethereum" ? lock.depositNative : mint.withdrawNative)(recipient, { value });
    return side === "ethereum"
      ? lock.deposit(address, amount, recipient)
      : mint.burn(address, amount, recipient, this.deployment.ethereum.chainId);
  }

  private async awaitDelivery(hash: string, subject: string): Promise<Operation> {
    const deadline = Date.now() + DELIVERY_TIMEOUT_MS;
    for (;;) {
      for (const provider of this.mined) await provider.send("evm_mine", []);
      const response = await fetch(`${this.apiUrl}${PATHS.status}?originTxHash=${hash}`);
      const operation = (await response.json()) as Operation;
      if (operation.status === "COMPLETED") return operation;
      assert.ok(Date.now() < deadline, `${subject} was not delivered: ${operation.error ?? operation.status}`);
      await sleep(50);
    }
  }

  private balance({ provider, address }: End, account: string): Promise<bigint> {
    return address === ZeroAddress
      ? provider.getBalance(account)
      : BridgedToken__factory.connect(address, provider).balanceOf(account);
  }

  private fees({ bridge, provider, address }: End): Promise<bigint> {
    return connectBridge(bridge, provider).fees(address);
  }

  /** With nothing in flight, what BridgeLock has locked for a spoke is what that spoke has bridged in. */
  private async checkLedger(symbol: string, spoke: BridgedChain): Promise<void> {
    const [home, away] = [this.end(symbol, "ethereum", spoke), this.end(symbol, spoke, "ethereum")];
    const locked = ({ bridge, provider, address }: End, { side }: End): Promise<bigint> =>
      connectBridge(bridge, provider).getLockedTokens(CHAINS[side].kind, address);
    const bridgedIn = normalizeAmount(await locked(away, home), away.decimals, home.decimals);
    assert.equal(await locked(home, away), bridgedIn, `The ledgers of ${symbol} on ethereum and ${spoke} differ`);
  }
}
