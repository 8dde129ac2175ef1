import { toQuantity, ZeroAddress } from "ethers";

import { NEW_ACCOUNT_BUDGET, NEW_ACCOUNT_GAS } from "../../amounts/goliath-facts";
import { max, min } from "../../amounts/min-max";
import type { Chain, Header } from "../../chain/chain";
import { inParallel } from "../../chain/in-parallel";
import type { Operation } from "../model";
import type { Lane } from "./lane";

/** A call's fixed cost, with room for many signatures. */
const BASE_GAS = 200_000n;

/** A payout to someone who does not hold the token yet. */
const TYPICAL_PAYOUT_GAS = 60_000n;

/** The contract's overhead around a payout's allowance, and the writing of a hold. */
const HOLD_GAS = 200_000n;

/** As many operations as fit in one transaction, and the gas to give it. */
export class GasPlan {
  readonly operations: Operation[] = [];
  private expected = BASE_GAS;
  private newAccounts = 0n;

  /** Enough for one payout that was fine in the estimate to fail, and be held without reverting the others. */
  private headroom = 0n;

  private constructor(
    private readonly chain: Chain,
    private readonly ceiling: bigint,
  ) {}

  /** Takes operations from the front of the list: always the first, and others while they fit. */
  static async for(lane: Lane, head: Header, candidates: readonly Operation[]): Promise<GasPlan> {
    const chain = lane.target;
    // A transaction that needs most of a block waits long for one.
    const blockShare = chain.name === "goliath" ? chain.config.maxGas : head.gasLimit / 2n;
    const plan = new GasPlan(chain, min(chain.config.maxGas, blockShare));
    const { tokenGas, coinGas } = await lane.payoutGas.get();
    const newRecipients = await plan.findNewRecipients(candidates);

    let batchLimit = Infinity;
    for (const operation of candidates) {
      batchLimit = Math.min(batchLimit, operation.batchLimit ?? Infinity);
      if (plan.operations.length >= batchLimit) break;
      const isCoin = operation.destinationToken === ZeroAddress;
      const allowance = isCoin ? coinGas : tokenGas;
      const worstCase = allowance + allowance / 31n + HOLD_GAS;
      const expected = plan.expected + (operation.isCautious ? worstCase : TYPICAL_PAYOUT_GAS);
      const newAccounts =
        plan.newAccounts + (isCoin && newRecipients.delete(operation.recipient) ? NEW_ACCOUNT_GAS : 0n);
      const headroom = max(plan.headroom, worstCase);
      if (plan.operations.length > 0 && expected + newAccounts + headroom > plan.ceiling) break;
      Object.assign(plan, { expected, newAccounts, headroom });
      plan.operations.push(operation);
    }
    return plan;
  }

  /** The gas limit for a batch of the operations. It throws the node's error if the batch would fail. */
  async limitFor(from: string, data: string): Promise<bigint> {
    if (this.newAccounts > 0n && this.operations.length > 1) {
      // An estimate is a search of many runs, and leaves out most of this batch's gas. One run shows whether it works.
      const gas = min(this.expected + this.newAccounts + this.headroom, this.ceiling);
      await this.chain.rpc.call("eth_call", [this.callOf(from, data, gas), "latest"]);
      return gas;
    }
    const work = await this.limitAlone(from, data, this.ceiling);
    if (this.operations.some(({ isCautious }) => isCautious)) {
      return min(max(work, this.expected + this.newAccounts), this.ceiling);
    }
    // The submitter must hold the price of the whole limit, and a small batch is cheap to send again.
    return min(work > this.headroom ? work + this.headroom : work, this.ceiling);
  }

  /** The gas limit for a call that catches no failure, and so needs no room for one. */
  async limitAlone(from: string, data: string, ceiling: bigint): Promise<bigint> {
    const gas = min(ceiling, this.ceiling);
    const estimate = BigInt(await this.chain.rpc.call<string>("eth_estimateGas", [this.callOf(from, data, gas)]));
    const keptBack = this.newAccounts > 0n ? NEW_ACCOUNT_BUDGET - NEW_ACCOUNT_GAS : 0n;
    return min(estimate + estimate / 4n + this.newAccounts + keptBack, gas);
  }

  private callOf(from: string, data: string, gas: bigint): object {
    return { from, to: this.chain.config.bridge, data, gas: toQuantity(gas) };
  }

  /** An account with no XCN may not exist, and budgeting for one that does costs only room in the batch. */
  private async findNewRecipients(operations: readonly Operation[]): Promise<Set<string | null>> {
    const found = new Set<string | null>();
    if (this.chain.name !== "goliath") return found;
    const paidInCoin = operations.filter(({ destinationToken }) => destinationToken === ZeroAddress);
    const recipients = new Set(paidInCoin.flatMap(({ recipient }) => recipient ?? []));
    await inParallel([...recipients], async (recipient) => {
      // The batch ends before any that come after this many.
      const isFull = BigInt(found.size) * NEW_ACCOUNT_GAS > this.ceiling;
      if (isFull || (await this.chain.balanceRpc(recipient)) === 0n) found.add(recipient);
    });
    return found;
  }
}
