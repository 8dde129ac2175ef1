import { setTimeout as sleep } from "node:timers/promises";

import { keccak256, type Signer, toQuantity } from "ethers";

import { faultOf } from "../sdk/node-faults";
import { readQuantity } from "../sdk/rpc";
import type { NodeAccess, RpcReceipt } from "./chain";
import { chooseFees, type FeePolicy, type Fees } from "./fees";

/** Goliath gives the nonce from consensus, seconds ahead of its receipts, unless it is asked for a block this old. */
const MIRRORED_NONCE_DEPTH = 6;

const FIRST_POLL_MS = 50;
const MAX_POLL_MS = 1_000;

/** How often `waitFor` offers its transaction again, in case the node gave a hash and then lost it. */
const REPEAT_MS = 20_000;

/** How long `waitFor` still hopes for a receipt that should be there, since the nodes behind one URL may differ. */
const LATE_RECEIPT_MS = 30_000;

export interface TransactionRequest {
  /** Absent for a creation. */
  to?: string;
  data: string;
  valueRpc: bigint;
  gasLimit: bigint;
}

/** A nonce, and every transaction that was signed with it. At most one of them can be mined. */
export interface NonceClaim {
  from: string;
  nonce: number;
  txHashes: readonly string[];
}

/** The latest transaction for a nonce. */
export interface PendingTransaction extends TransactionRequest, NonceClaim, Fees {}

/** Writes a transaction down. It is broadcast only after this has returned, so a killed process loses none. */
export type Journal = (pending: PendingTransaction, txHash: string) => Promise<void> | void;

export type Fate =
  /** `nextNonce` is under the transaction's own if a reorg has taken an earlier one away. */
  | { kind: "waiting"; nextNonce: number }
  /** The nonce is used, but the node cannot show by what yet. */
  | { kind: "unreported" }
  | { kind: "mined"; receipt: RpcReceipt }
  /** A transaction that is none of ours took the nonce. */
  | { kind: "displaced" };

/** A signed transaction that has been written down. */
export interface SignedTransaction {
  pending: PendingTransaction;
  txHash: string;
  raw: string;
}

/** The one way in which a key on a server gets a transaction mined: the relayer's, a deployer's or an operator's. */
export class TransactionSender {
  constructor(
    private readonly node: NodeAccess,
    private readonly signer: Signer,
    private readonly policy: FeePolicy = {},
  ) {}

  /** The chain's own count, so that no cached nonce can run ahead of it. */
  async nextNonce(account: string, block: number | "latest" | "pending" = "latest"): Promise<number> {
    const tag = typeof block === "number" ? toQuantity(block) : block;
    return Number(await readQuantity(this.node.rpc, "eth_getTransactionCount", account, tag));
  }

  chooseFees(rival?: Fees): Promise<Fees> {
    return chooseFees(this.node, this.policy, rival);
  }

  /** Signs, and writes down. A signer need not give the same bytes twice, so a repeat goes through here as well. */
  async sign(draft: PendingTransaction, journal: Journal): Promise<SignedTransaction> {
    const { from, to, nonce, data, valueRpc: value, gasLimit, maxFeePerGas, maxPriorityFeePerGas } = draft;
    const fees =
      maxPriorityFeePerGas === null
        ? { type: 0, gasPrice: maxFeePerGas }
        : { type: 2, maxFeePerGas, maxPriorityFeePerGas };
    const { chainId } = this.node;
    const raw = await this.signer.signTransaction({ chainId, from, to, nonce, data, value, gasLimit, ...fees });
    const txHash = keccak256(raw);
    const pending = { ...draft, txHashes: [...new Set([...draft.txHashes, txHash])] };
    await journal(pending, txHash);
    return { pending, txHash, raw };
  }

  /** Throws the node's refusal, unless that only says that the nonce is in use: `fateOf` tells by what. */
  async broadcast({ raw }: SignedTransaction): Promise<void> {
    await this.node.rpc("eth_sendRawTransaction", [raw]).catch((error: unknown) => {
      if (!["already-known", "nonce-used"].includes(faultOf(error))) throw error;
    });
  }

  /** @param head The last block that the caller has read, if it must have seen whatever displaced its transaction. */
  async fateOf(claim: NonceClaim, head?: number): Promise<Fate> {
    const nextNonce = await this.nextNonce(claim.from);
    if (nextNonce <= claim.nonce) return { kind: "waiting", nextNonce };
    // Asked before the receipts, so that their absence is no older than the proof that the node should have one.
    const depth = this.node.name === "goliath" ? MIRRORED_NONCE_DEPTH : 0;
    head ??= Number(await readQuantity(this.node.rpc, "eth_blockNumber"));
    const isReported = (await this.nextNonce(claim.from, Math.max(head - depth, 0))) > claim.nonce;

    for (const txHash of claim.txHashes.toReversed()) {
      const receipt = await this.node.rpc<RpcReceipt>("eth_getTransactionReceipt", [txHash]);
      if (receipt?.blockNumber) return { kind: "mined", receipt };
    }
    return { kind: isReported ? "displaced" : "unreported" };
  }

  /** Whether the node has one of the transactions, mined or not. */
  async isKnown({ txHashes }: Pick<NonceClaim, "txHashes">): Promise<boolean> {
    for (const txHash of txHashes) if (await this.node.rpc("eth_getTransactionByHash", [txHash])) return true;
    return false;
  }

  /** Broadcasts for a caller that will wait. A refusal is no failure while the node has one of the transactions. */
  async submit(signed: SignedTransaction): Promise<void> {
    await this.broadcast(signed).catch(async (error: unknown) => {
      if (!(await this.isKnown(signed.pending))) throw error;
    });
  }

  /** Polls until a nonce is settled, or the time is up. `signed`, if there is one, is offered again now and then. */
  async waitFor(claim: NonceClaim, patienceMs: number, signed?: SignedTransaction): Promise<Fate> {
    let deadlineMs = Date.now() + patienceMs;
    let offeredAtMs = Date.now();
    for (let pauseMs = FIRST_POLL_MS; ; pauseMs = Math.min(pauseMs * 2, MAX_POLL_MS)) {
      const fate = await this.fateOf(claim);
      if (fate.kind === "mined" || Date.now() >= deadlineMs) return fate;
      if (fate.kind === "displaced") deadlineMs = Math.min(deadlineMs, Date.now() + LATE_RECEIPT_MS);
      if (signed && fate.kind === "waiting" && Date.now() - offeredAtMs >= REPEAT_MS) {
        offeredAtMs = Date.now();
        await this.broadcast(signed).catch(() => undefined);
      }
      await sleep(pauseMs);
    }
  }
}
