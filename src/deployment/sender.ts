import { setTimeout as sleep } from "node:timers/promises";

import { getCreateAddress, id, keccak256, type TransactionReceipt, type Wallet } from "ethers";

import { DeploymentError } from "./deployment-error";
import { currentFees, type Fees, outbid, withMargin } from "./fees";
import { type ChainNode, reasonOf, undefinedIfRefused } from "./node";
import type { Attempt, NetworkRecord, RecordData } from "./record";
import { isCreation, type Step } from "./steps";

type Pending = NonNullable<RecordData["pending"]>;

export interface SenderOptions {
  fees?: Partial<Fees>;
  /** How long to wait for a transaction to be mined. */
  patienceMs?: number;
}

const PATIENCE_MS = 10 * 60_000;

/** How long a node may count a nonce as used and still lack the receipt. */
const RECEIPT_LAG_MS = 30_000;

/**
 * Sends steps one at a time, each at most once. A transaction is written down before it is broadcast, and its nonce is
 * used again until the outcome is known, so whatever a killed run left on its way excludes what the next run sends.
 */
export class Sender {
  private nextNonce = 0;

  constructor(
    private readonly node: ChainNode,
    private readonly wallet: Wallet,
    private readonly record: NetworkRecord,
    private readonly log: (line: string) => void,
    private readonly options: SenderOptions = {},
  ) {}

  /** Learns what became of an earlier run's last transaction. One that is not mined keeps its nonce for `send`. */
  async recover(): Promise<void> {
    const { pending } = this.record.data;
    if (pending === undefined) return;
    const mined = await this.awaitReceipt(pending, 0);
    if (mined !== undefined) return void this.settle(pending, ...mined);
    if (await this.isNonceUsed(pending)) return this.recoverUsedNonce(pending);
    if (pending.from !== this.wallet.address) {
      throw new DeploymentError(
        `${pending.from} signed a transaction that may still be mined. Run again with that account's key`,
      );
    }
  }

  /** Resolves to false if an earlier run's different step was mined in its place, so that the plan is out of date. */
  async send(step: Step): Promise<boolean> {
    const { signed, pending, attempt } = await this.sign(step);
    this.record.update({ pending });
    await this.broadcast(signed, pending, step);

    const mined = await this.awaitReceipt(pending, this.options.patienceMs ?? PATIENCE_MS);
    if (mined === undefined) {
      throw new DeploymentError(`${step.summary}: ${attempt.hash} is not mined yet. Run again to offer a higher fee`);
    }
    const isSameStep = mined[0].digest === attempt.digest;
    if (!this.settle(pending, ...mined) && isSameStep) {
      throw new DeploymentError(`${step.summary}: ${mined[0].hash} reverted. Run again to retry`);
    }
    return isSameStep;
  }

  private async sign(step: Step): Promise<{ signed: string; pending: Pending; attempt: Attempt }> {
    const { provider, network } = this.node;
    const from = this.wallet.address;
    const request = isCreation(step)
      ? { from, data: step.creation.initCode }
      : { from, to: step.to, data: step.data, value: step.valueRpc };
    const earlier = this.record.data.pending;
    const nonce = earlier?.nonce ?? Math.max(this.nextNonce, await provider.getTransactionCount(from, "pending"));
    const gas = await provider.estimateGas(request).catch((error: unknown) => {
      throw new DeploymentError(`${step.summary}: this would fail, so it was not sent: ${reasonOf(error)}`);
    });
    const fees = await this.chooseFees(earlier);
    const terms = { type: 2, chainId: network.chainId, nonce, gasLimit: withMargin(gas), ...fees };
    const signed = await this.wallet.signTransaction({ ...request, ...terms });

    const attempt: Attempt = {
      hash: keccak256(signed),
      summary: step.summary,
      digest: id([request.to, request.value, request.data].join()),
      maxFeePerGas: String(fees.maxFeePerGas),
      maxPriorityFeePerGas: String(fees.maxPriorityFeePerGas),
      ...(isCreation(step) && {
        creates: { name: step.name, contract: step.creation.contract, args: step.creation.args },
      }),
    };
    const others = earlier?.attempts.filter(({ hash }) => hash !== attempt.hash) ?? [];
    return { signed, attempt, pending: { from, nonce, attempts: [...others, attempt] } };
  }

  private async chooseFees(earlier: Pending | undefined): Promise<Fees> {
    let fees = await currentFees(this.node, this.options.fees ?? {});
    if (this.node.network.side === "goliath" || this.options.fees?.maxFeePerGas !== undefined) return fees;
    for (const { hash, maxFeePerGas, maxPriorityFeePerGas } of earlier?.attempts ?? []) {
      if ((await this.node.provider.getTransaction(hash)) === null) continue;
      fees = outbid(fees, { maxFeePerGas: BigInt(maxFeePerGas), maxPriorityFeePerGas: BigInt(maxPriorityFeePerGas) });
    }
    return fees;
  }

  /** A refusal is no failure while an attempt with this nonce is on its way, or mined. */
  private async broadcast(signed: string, pending: Pending, step: Step): Promise<void> {
    const { provider } = this.node;
    try {
      await provider.send("eth_sendRawTransaction", [signed]);
    } catch (error) {
      for (const { hash } of pending.attempts) {
        if (await provider.getTransaction(hash).catch(undefinedIfRefused)) return;
      }
      throw new DeploymentError(`${step.summary}: the node did not take it: ${reasonOf(error)}`);
    }
  }

  private async awaitReceipt(
    { attempts }: Pending,
    patienceMs: number,
  ): Promise<[Attempt, TransactionReceipt] | undefined> {
    const deadline = Date.now() + patienceMs;
    for (let pauseMs = 50; ; pauseMs = Math.min(pauseMs * 2, 2000)) {
      for (const attempt of attempts) {
        const receipt = await this.node.provider.getTransactionReceipt(attempt.hash);
        if (receipt !== null) return [attempt, receipt];
      }
      if (Date.now() >= deadline) return undefined;
      await sleep(pauseMs);
    }
  }

  private async isNonceUsed({ from, nonce }: Pending): Promise<boolean> {
    return (await this.node.provider.getTransactionCount(from, "latest")) > nonce;
  }

  /** The receipt is late or pruned, or the key was used elsewhere. Only a creation cannot be told from the state. */
  private async recoverUsedNonce(pending: Pending): Promise<void> {
    const mined = await this.awaitReceipt(pending, this.node.isLocal ? 0 : (this.options.patienceMs ?? RECEIPT_LAG_MS));
    if (mined !== undefined) return void this.settle(pending, ...mined);

    const { provider } = this.node;
    const address = getCreateAddress(pending);
    if (pending.attempts.some(({ creates }) => creates) && (await provider.getCode(address)) !== "0x") {
      throw new DeploymentError(
        `There is a contract at ${address}, but the node has no receipt to show that it is this deployment's. ` +
          `Use a node that keeps old receipts or, if it is not, remove "pending" from ${this.record.path}`,
      );
    }
    this.log(`Another transaction took nonce ${pending.nonce}, so what the last run signed with it is void.`);
    this.record.update({ pending: undefined, lastBlock: await provider.getBlockNumber() });
  }

  /** Writes an outcome down, and says whether it was a success. */
  private settle({ from, nonce }: Pending, { summary, creates }: Attempt, receipt: TransactionReceipt): boolean {
    const { hash: transactionHash, blockNumber, contractAddress: address } = receipt;
    const isSuccess = receipt.status === 1;
    const contracts = { ...this.record.data.contracts };
    if (isSuccess && creates && address !== null) {
      const { name, ...creation } = creates;
      contracts[name] = { ...creation, address, transactionHash, blockNumber };
    }
    this.record.update({ contracts, lastBlock: blockNumber, pending: undefined });
    if (from === this.wallet.address) this.nextNonce = nonce + 1;
    this.log(`  ${isSuccess ? "done" : "reverted"}: ${summary}${creates ? ` at ${address}` : ""} (${transactionHash})`);
    return isSuccess;
  }
}
