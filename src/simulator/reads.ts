import type { SerialQueue } from "../amounts/serial-queue";
import { getBlockReceipts } from "./block-receipts";
import { toClientView } from "./client-view";
import type { Conditions } from "./conditions";
import { withoutStandIn } from "./evm-rules/stand-ins";
import { isObject, type JsonObject, parseQuantity, type Rpc, toQuantity } from "./json-rpc";
import { checkTopics, HEAD_TAGS, resolveLogRange } from "./log-range";
import { rpcError } from "./relay-errors";
import { RelayFields } from "./relay-fields";
import type { Replays } from "./replays";
import { toRpcQuantity } from "./scale";
import type { GoliathSettings } from "./settings";

/** The relay gives the latest nonce for a block that is this near the head. */
const NONCE_WINDOW = 5n;

const isHash = (value: unknown): value is string => typeof value === "string" && value.length === 66;

/** The relay takes a bare block hash, which the EVM wants in an object. */
const asBlockParameter = (block: unknown): unknown => (isHash(block) ? { blockHash: block } : block);

interface FeeHistory {
  baseFeePerGas?: string[];
  reward?: string[][];
}

/** State and history in the client's terms: 18 decimals, the wallet's hashes, and only what the mirror has reached. */
export class Reads {
  /** By filter: what the EVM has reported and the mirror does not have yet. */
  private readonly heldChanges = new Map<unknown, unknown[]>();

  constructor(
    private readonly evm: Rpc,
    private readonly settings: GoliathSettings,
    private readonly conditions: Conditions,
    private readonly replays: Replays,
    private readonly writes: SerialQueue,
  ) {}

  /** Answers a read, or returns `undefined` for any other method. */
  handle(method: string, params: unknown[], isFaithful: boolean): Promise<unknown> | undefined {
    const { evm } = this;
    const [first, second] = params;
    switch (method) {
      case "eth_blockNumber":
        return this.head().then(toQuantity);
      case "eth_getBalance":
        return this.state(method, params, 1).then(toRpcQuantity);
      case "eth_getCode":
        return this.state(method, params, 1).then(withoutStandIn);
      case "eth_getStorageAt":
        return this.state(method, params, 2);
      case "eth_getTransactionCount":
        return isFaithful ? this.nonce(first, second) : evm(method, ...params);
      case "eth_feeHistory":
        return this.feeHistory(params);

      case "eth_getBlockTransactionCountByNumber":
      case "eth_getBlockTransactionCountByHash":
        return this.inBlock(first, (block) => evm(method, block));
      case "eth_getBlockByNumber":
      case "eth_getBlockByHash":
      case "eth_getTransactionByBlockNumberAndIndex":
      case "eth_getTransactionByBlockHashAndIndex":
        return this.view(
          this.inBlock(first, (block) => evm(method, block, ...params.slice(1))),
          isFaithful,
        );
      case "eth_getBlockReceipts":
        return this.view(
          this.inBlock(first, (block) => getBlockReceipts(evm, block)),
          isFaithful,
        );

      case "eth_getTransactionByHash":
      case "eth_getTransactionReceipt":
        return this.view(this.ifMirrored(this.withInnerHash(method, params)), isFaithful);
      case "debug_traceTransaction":
        return this.withInnerHash(method, params);
      case "eth_pendingTransactions":
        return this.view(evm(method, ...params), isFaithful);

      case "eth_getLogs":
        return this.view(isFaithful || this.settings.strict ? this.logs(first) : evm(method, ...params), isFaithful);
      case "eth_getFilterLogs":
      case "eth_getFilterChanges":
        return this.view(this.filterChanges(method, first), isFaithful);
      default:
        return undefined;
    }
  }

  /** An event of a subscription, once the mirror has its block. */
  async notification(event: unknown, isFaithful: boolean): Promise<unknown> {
    const mirror = this.conditions.realistic?.mirror;
    const block = mirror && isObject(event) ? await this.blockOf(event) : undefined;
    if (block !== undefined) await mirror?.reaches(block);
    return this.view(Promise.resolve(event), isFaithful);
  }

  /** The block parameter that gets the mirror's answer from the EVM. `null` if the mirror lacks the block. */
  async mirrored(block: unknown): Promise<unknown> {
    const mirror = this.conditions.realistic?.mirror;
    if (mirror === undefined) return block ?? "latest";
    if (HEAD_TAGS.includes(isObject(block) ? (block.blockHash ?? block.blockNumber) : block))
      return toQuantity(mirror.head);
    const number = await this.numberOf(block);
    return number !== undefined && number <= mirror.head ? block : null;
  }

  private async head(): Promise<bigint> {
    return this.conditions.realistic?.mirror.head ?? BigInt(await this.evm<string>("eth_blockNumber"));
  }

  /** The number of the block that a parameter names, unless it is an unknown hash. */
  private async numberOf(block: unknown): Promise<bigint | undefined> {
    if (isObject(block)) return this.numberOf(block.blockHash ?? block.blockNumber);
    if (HEAD_TAGS.includes(block)) return this.head();
    if (!isHash(block)) return block === "earliest" ? 0n : parseQuantity(block, "The block");
    const found = await this.evm<{ number: string } | null>("eth_getBlockByHash", block, false);
    return found === null ? undefined : BigInt(found.number);
  }

  /** The block of a log, transaction, receipt, header or block hash. A pending transaction has none. */
  private async blockOf(item: unknown): Promise<bigint | undefined> {
    const block = isObject(item) ? (item.blockNumber ?? item.number) : item;
    return block == null ? undefined : this.numberOf(block);
  }

  private async view(pending: Promise<unknown>, isFaithful: boolean): Promise<unknown> {
    const result = await pending;
    // It may show a replay whose hash the write that made it has yet to record.
    await this.writes.idle();
    if (!isFaithful) return toClientView(result, this.replays);
    const fields = new RelayFields(this.evm, this.replays, this.conditions.realistic !== undefined);
    return toClientView(await fields.addTo(result), this.replays);
  }

  private async state(method: string, params: unknown[], blockIndex: number): Promise<string> {
    const given = params[blockIndex];
    const block = await this.mirrored(given);
    if (block !== null) return this.evm<string>(method, ...params.slice(0, blockIndex), asBlockParameter(block));
    if (method === "eth_getCode") return "0x";
    throw rpcError("notFound", `Requested resource not found. block '${(await this.numberOf(given)) ?? "unknown"}'.`);
  }

  /** Consensus gives the latest nonce, so that is ahead of everything else. */
  private async nonce(address: unknown, block: unknown): Promise<unknown> {
    const number = await this.numberOf(block);
    const isRecent = block !== "earliest" && number !== undefined && number + NONCE_WINDOW >= (await this.head());
    return this.evm(
      "eth_getTransactionCount",
      address,
      isRecent && block !== "pending" ? "latest" : asBlockParameter(block),
    );
  }

  private async inBlock(given: unknown, read: (block: unknown) => Promise<unknown>): Promise<unknown> {
    const block = this.conditions.realistic === undefined ? given : await this.mirrored(given);
    return block === null ? null : read(block);
  }

  private async withInnerHash(method: string, [hash, ...rest]: unknown[]): Promise<unknown> {
    await this.writes.idle();
    return this.evm(method, this.replays.toInner(hash), ...rest);
  }

  private async ifMirrored(pending: Promise<unknown>): Promise<unknown> {
    return (await this.splitAtMirror([await pending]))[0][0] ?? null;
  }

  /** Splits items that are in the chain's order into those that the mirror has and the rest. */
  private async splitAtMirror(items: unknown[]): Promise<[mirrored: unknown[], rest: unknown[]]> {
    const head = this.conditions.realistic?.mirror.head;
    if (head === undefined) return [items, []];
    const blocks = await Promise.all(items.map((item) => this.blockOf(item)));
    const count = blocks.findLastIndex((block) => block !== undefined && block <= head) + 1;
    return [items.slice(0, count), items.slice(count)];
  }

  /** Hardhat's EVM reports each change only once, whichever of the two methods asks. */
  private async filterChanges(method: string, id: unknown): Promise<unknown> {
    const changes = await this.evm<unknown[] | null>(method, id);
    const all = [...(this.heldChanges.get(id) ?? []), ...(changes ?? [])];
    this.heldChanges.delete(id);
    if (changes === null) return null;
    const [mirrored, rest] = await this.splitAtMirror(all);
    if (rest.length > 0) this.heldChanges.set(id, [...rest, ...(this.heldChanges.get(id) ?? [])]);
    return mirrored;
  }

  private async logs(filter: unknown): Promise<unknown> {
    if (!isObject(filter)) return this.evm("eth_getLogs", filter);
    checkTopics(filter);
    const head = await this.head();
    let range: JsonObject | undefined;
    if (filter.blockHash == null) range = await resolveLogRange(this.evm, filter, head);
    else if (((await this.numberOf(filter.blockHash)) ?? Infinity) <= head) range = {};
    return range === undefined ? [] : this.evm("eth_getLogs", { ...filter, ...range });
  }

  private async feeHistory([count, newest, percentiles]: unknown[]): Promise<FeeHistory> {
    const block = await this.mirrored(newest);
    if (block === null) {
      throw rpcError(
        "rejected",
        `Request beyond head block: requested ${await this.numberOf(newest)}, head ${await this.head()}`,
      );
    }
    const history = await this.evm<FeeHistory>("eth_feeHistory", count, block, percentiles ?? []);
    const priceRpc = toRpcQuantity(this.settings.gasPriceTinyxcn);
    return {
      ...history,
      baseFeePerGas: history.baseFeePerGas?.map((fee) => toRpcQuantity(fee)),
      // Also for an empty block, whose reward of zero would lead a wallet to offer too little.
      ...(history.reward && { reward: history.reward.map((rewards) => rewards.map(() => priceRpc)) }),
    };
  }
}
