import { getAddress, getCreateAddress, id, type Signer } from "ethers";

import type { RpcReceipt } from "../chain/chain";
import type { Fees } from "../chain/fees";
import { type Journal, type NonceClaim, TransactionSender } from "../chain/transaction-sender";
import { withGasMargin } from "../sdk/gas-margin";
import { type ChainNode, reasonOf } from "./connect-node";
import { DeploymentError } from "./deployment-error";
import type { Attempt, NetworkRecord, RecordData } from "./record";
import { isCreation, type Step } from "./steps";

type Pending = NonNullable<RecordData["pending"]>;

export interface SenderOptions {
  fees?: Partial<Fees>;
  /** How long to wait for a transaction to be mined. */
  patienceMs?: number;
}

const PATIENCE_MS = 10 * 60_000;

function claimOf({ from, nonce, attempts }: Pending): NonceClaim {
  return { from, nonce, txHashes: attempts.map(({ hash }) => hash) };
}

/** Stops the run with a step's name, what became of it, and the node's reason. */
function stopAt({ summary }: Step, outcome: string): (error: unknown) => never {
  return (error) => {
    throw new DeploymentError(`${summary}: ${outcome}: ${reasonOf(error)}`);
  };
}

/**
 * Sends steps one at a time, each at most once. A transaction is written down before it is broadcast, and its nonce is
 * used again until the outcome is known, so whatever a killed run left on its way excludes what the next run sends.
 */
export class StepSender {
  private readonly sender: TransactionSender;
  private readonly patienceMs: number;
  private nextNonce = 0;

  constructor(
    private readonly node: ChainNode,
    private readonly signer: Signer,
    private readonly record: NetworkRecord,
    private readonly log: (line: string) => void,
    { fees, patienceMs = PATIENCE_MS }: SenderOptions = {},
  ) {
    this.sender = new TransactionSender(node.access, signer, { chosen: fees });
    this.patienceMs = patienceMs;
  }

  /** Learns what became of an earlier run's last transaction. One that is not mined keeps its nonce for `send`. */
  async recover(): Promise<void> {
    const { pending } = this.record.data;
    if (pending === undefined) return;
    let fate = await this.sender.fateOf(claimOf(pending));
    if (fate.kind === "unreported" || (fate.kind === "displaced" && !this.node.isLocal)) {
      fate = await this.sender.waitFor(claimOf(pending), this.patienceMs);
    }
    if (fate.kind === "mined") return void (await this.settle(pending, fate.receipt));
    if (fate.kind === "displaced") return this.writeOff(pending);
    if (fate.kind === "unreported") {
      throw new DeploymentError(`The node does not show yet what used nonce ${pending.nonce}. Run again later`);
    }
    if (pending.from !== (await this.signer.getAddress())) {
      throw new DeploymentError(
        `${pending.from} signed a transaction that may still be mined. Run again with that account's key`,
      );
    }
  }

  /** Resolves to false if an earlier run's different step was mined in its place, so that the plan is out of date. */
  async send(step: Step): Promise<boolean> {
    const { sender, record } = this;
    const from = await this.signer.getAddress();
    const request = isCreation(step)
      ? { data: step.creation.initCode }
      : { to: step.to, data: step.data, value: step.valueRpc };
    const earlier = record.data.pending?.attempts ?? [];
    const nonce = record.data.pending?.nonce ?? Math.max(this.nextNonce, await sender.nextNonce(from, "pending"));
    const estimate = await this.node.provider
      .estimateGas({ ...request, from })
      .catch(stopAt(step, "this would fail, so it was not sent"));
    const fees = await sender.chooseFees(await this.rivalAmong(earlier));

    const digest = id([request.to, request.value, request.data].join());
    const pending: Pending = { from, nonce, attempts: earlier };
    const journal: Journal = ({ maxFeePerGas, maxPriorityFeePerGas }, hash) => {
      const creates = isCreation(step) && {
        name: step.name,
        contract: step.creation.contract,
        args: step.creation.args,
      };
      const offer = {
        maxFeePerGas: `${maxFeePerGas}`,
        maxPriorityFeePerGas: `${maxPriorityFeePerGas ?? maxFeePerGas}`,
      };
      const attempt = { hash, summary: step.summary, digest, ...offer, ...(creates && { creates }) };
      pending.attempts = [...earlier.filter((other) => other.hash !== hash), attempt];
      record.update({ pending });
    };
    const terms = { valueRpc: request.value ?? 0n, gasLimit: withGasMargin(estimate), ...fees };
    const signed = await sender.sign({ ...request, ...terms, ...claimOf(pending) }, journal);
    await sender.submit(signed).catch(stopAt(step, "the node did not take it"));

    const fate = await sender.waitFor(signed.pending, this.patienceMs, signed);
    if (fate.kind === "displaced") {
      throw new DeploymentError(
        `${step.summary}: nonce ${nonce} is used, but ${signed.txHash} has no receipt. Run again`,
      );
    }
    if (fate.kind !== "mined") {
      throw new DeploymentError(`${step.summary}: ${signed.txHash} is not mined yet. Run again to offer a higher fee`);
    }
    const { attempt, isSuccess } = await this.settle(pending, fate.receipt);
    if (attempt.digest !== digest) return false;
    if (!isSuccess) throw new DeploymentError(`${step.summary}: ${attempt.hash} reverted. Run again to retry`);
    return true;
  }

  /** The offer of the latest attempt that waits in the node's pool. */
  private async rivalAmong(attempts: Attempt[]): Promise<Fees | undefined> {
    for (const { hash, maxFeePerGas, maxPriorityFeePerGas } of attempts.toReversed()) {
      if (!(await this.sender.isKnown({ txHashes: [hash] }))) continue;
      return { maxFeePerGas: BigInt(maxFeePerGas), maxPriorityFeePerGas: BigInt(maxPriorityFeePerGas) };
    }
    return undefined;
  }

  /**
   * The nonce is used and there is no receipt: the key was used elsewhere, or the receipt is pruned. The next plan reads
   * what a call did from the state. A creation is written off only on proof that it never happened, which takes a
   * predictable address, and on Goliath addresses have been seen to differ.
   */
  private async writeOff(pending: Pending): Promise<void> {
    const { provider, network } = this.node;
    const created = pending.attempts.find(({ creates }) => creates);
    if (created && (network.side === "goliath" || (await provider.getCode(getCreateAddress(pending))) !== "0x")) {
      throw new DeploymentError(
        `${created.summary}: nonce ${pending.nonce} is used, but the node has no receipt for ${created.hash}, so the ` +
          `contract may exist. Use a node that keeps old receipts or, if the explorer shows that another transaction ` +
          `took the nonce, remove "pending" from ${this.record.path}`,
      );
    }
    this.log(`Another transaction took nonce ${pending.nonce}, so what the last run signed with it is void.`);
    this.record.update({ pending: undefined, lastBlock: await provider.getBlockNumber() });
  }

  /** Writes an outcome down. If this throws, the transaction stays pending, and so is never sent again. */
  private async settle(pending: Pending, receipt: RpcReceipt): Promise<{ attempt: Attempt; isSuccess: boolean }> {
    const [transactionHash, blockNumber] = [receipt.transactionHash.toLowerCase(), Number(receipt.blockNumber)];
    const attempt = pending.attempts.find(({ hash }) => hash === transactionHash);
    if (attempt === undefined) throw new DeploymentError(`The node gave the receipt of ${transactionHash}, unasked`);
    const isSuccess = Number(receipt.status) === 1;
    const contracts = { ...this.record.data.contracts };
    let place = "";
    if (isSuccess && attempt.creates) {
      const { name, ...creation } = attempt.creates;
      const address = await this.createdBy(pending, receipt);
      contracts[name] = { ...creation, address, transactionHash, blockNumber };
      place = ` at ${address}`;
    }
    this.record.update({ contracts, lastBlock: blockNumber, pending: undefined });
    if (pending.from === (await this.signer.getAddress())) this.nextNonce = pending.nonce + 1;
    this.log(`  ${isSuccess ? "done" : "reverted"}: ${attempt.summary}${place} (${transactionHash})`);
    return { attempt, isSuccess };
  }

  /** For most of our init code, Goliath's receipt has no `contractAddress`, and names the new contract as `to`. */
  private async createdBy(pending: Pending, { contractAddress, to, transactionHash }: RpcReceipt): Promise<string> {
    const address = getAddress(contractAddress ?? to ?? getCreateAddress(pending));
    if ((await this.node.provider.getCode(address)) !== "0x") return address;
    throw new DeploymentError(
      `${transactionHash} created a contract, but the node shows no code at ${address}. Run again`,
    );
  }
}
