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
import { USER_KEYS } from "../../src/deployment/development-keys";
import { otherSide, type SideName, type TokenParameters } from "../../src/deployment/parameters";
import { PATHS } from "../../src/relayer/api/paths";
import type { Operation } from "../../src/sdk/api-types";
import { connectBridge } from "../../src/sdk/bridge-contract";
import { CHAINS } from "../../src/sdk/chains";
import type { Deployment } from "../../src/sdk/deployment";
import { BridgedToken__factory, BridgeLock__factory, BridgeMint__factory } from "../../typechain-types";
import type { Stage } from "./stage";

const DELIVERY_TIMEOUT_MS = 120_000;

/** One token on one chain. Its terms come from the parameter file, so that a wrongly wired chain shows. */
interface End extends TokenParameters {
  side: SideName;
  address: string;
  rule: FeeRule;
}

export class RoundTrips {
  constructor(
    private readonly stage: Stage,
    private readonly deployment: Deployment,
    private readonly apiUrl: string,
    /** The chains that make no blocks of their own. */
    private readonly minedSides: readonly SideName[],
  ) {}

  /** Takes a token to Goliath and back, to a new account, and compares every figure with its parameters. */
  async take(symbol: string): Promise<void> {
    const [home, away] = [this.end("ethereum", symbol), this.end("goliath", symbol)];
    if (!home.isOutboundOpen || !away.isOutboundOpen) return console.log(`${symbol} is not open both ways: skipped.`);
    const { ethereum, goliath } = this.stage.providers;
    const [senderKey = "", holderKey = ""] = USER_KEYS;
    const [sender, holder] = [new Wallet(senderKey, ethereum), new Wallet(holderKey, goliath)];

    // Well above both minimums, and with dust if the route has any.
    const least =
      getMinimumAmount(home.rule) + normalizeAmount(getMinimumAmount(away.rule), away.decimals, home.decimals);
    const arrived = await this.cross(home, away, sender, holder.address, 3n * least + 1n);
    await this.cross(away, home, holder, Wallet.createRandom().address, arrived);
  }

  private end(side: SideName, symbol: string): End {
    const find = (name: SideName): TokenParameters =>
      this.stage.parameters[name].tokens.find((token) => token.symbol === symbol) ?? assert.fail(`No ${symbol}`);
    const token = find(side);
    const shared = symbol === CHAINS.goliath.coin ? XCN_EVM_DECIMALS : find("goliath").decimals;
    const rule = { ...token, step: 10n ** BigInt(token.decimals - shared) };
    return { ...token, side, address: this.deployment[side].tokens[symbol] ?? ZeroAddress, rule };
  }

  private async cross(from: End, to: End, sender: Wallet, recipient: string, amount: bigint): Promise<bigint> {
    const { gross, fee, net } = applyFeeRule(amount, from.rule);
    const expected = normalizeAmount(net, from.decimals, to.decimals);
    const subject = `${from.symbol} from ${from.side} to ${to.side}`;
    const [feesBefore, balanceBefore] = [(await this.ledger(from)).fees, await this.balance(to, recipient)];

    // A coin that carries dust is refused, where a token's dust stays with its sender.
    const { hash } = await this.send(from, sender, recipient, from.address === ZeroAddress ? gross : amount);
    const operation = await this.awaitDelivery(hash, subject);

    const [origin, destination] = [await this.ledger(from), await this.ledger(to)];
    const found = {
      received: (await this.balance(to, recipient)) - balanceBefore,
      reported: BigInt(operation.outputAmount),
      fee: origin.fees - feesBefore,
      locked: normalizeAmount(origin.locked, from.decimals, to.decimals),
    };
    const wanted = { received: expected, reported: expected, fee, locked: destination.locked };
    console.log(
      `${subject}: ${formatAmount(gross, from.decimals)} sent, ${formatAmount(found.received, to.decimals)} received.`,
    );
    assert.deepEqual(found, wanted);
    return expected;
  }

  private async send(from: End, sender: Wallet, to: string, amount: bigint): Promise<ContractTransactionResponse> {
    const { bridge } = this.deployment[from.side];
    const [lock, mint] = [BridgeLock__factory.connect(bridge, sender), BridgeMint__factory.connect(bridge, sender)];
    if (from.address === ZeroAddress) {
      return (from.side === "ethereum" ? lock.depositNative : mint.withdrawNative)(to, { value: amount });
    }
    await (await BridgedToken__factory.connect(from.address, sender).approve(bridge, amount)).wait();
    return from.side === "ethereum"
      ? lock.deposit(from.address, amount, to)
      : mint.burn(from.address, amount, to, this.deployment.ethereum.chainId);
  }

  private async awaitDelivery(hash: string, subject: string): Promise<Operation> {
    const deadline = Date.now() + DELIVERY_TIMEOUT_MS;
    for (;;) {
      for (const side of this.minedSides) await this.stage.providers[side].send("evm_mine", []);
      const response = await fetch(`${this.apiUrl}${PATHS.status}?originTxHash=${hash}`);
      const operation = (await response.json()) as Operation;
      if (operation.status === "COMPLETED") return operation;
      assert.ok(Date.now() < deadline, `${subject} was not delivered: ${operation.error ?? operation.status}`);
      await sleep(50);
    }
  }

  private balance({ side, address }: End, account: string): Promise<bigint> {
    const provider = this.stage.providers[side];
    return address === ZeroAddress
      ? provider.getBalance(account)
      : BridgedToken__factory.connect(address, provider).balanceOf(account);
  }

  private async ledger({ side, address }: End): Promise<{ locked: bigint; fees: bigint }> {
    const bridge = connectBridge(this.deployment[side].bridge, this.stage.providers[side]);
    const locked = await bridge.getLockedTokens(CHAINS[otherSide(side)].kind, address);
    return { locked, fees: await bridge.fees(address) };
  }
}
