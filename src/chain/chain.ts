import { type ContractRunner, toQuantity } from "ethers";

import { type BridgeContract, connectBridge } from "../sdk/bridge-contract";
import { type ChainKind, type ChainName, CHAINS } from "../sdk/chains";
import type { Rpc } from "../sdk/rpc";
import type { ChainConfig } from "./chain-config";
import { despiteLag, type RpcPool } from "./rpc-pool";

export interface Header {
  number: number;
  hash: string;
  time: number;
  gasLimit: bigint;
  baseFeePerGas: bigint | undefined;
}

export interface RpcHeader {
  number: string;
  hash: string;
  timestamp: string;
  gasLimit: string;
  baseFeePerGas?: string | null;
}

export interface RpcLog {
  address: string;
  topics: string[];
  data: string;
  blockNumber: string;
  blockHash: string;
  transactionHash: string;
  logIndex: string;
  removed?: boolean;
}

export interface RpcReceipt {
  transactionHash: string;
  status: string;
  to: string | null;
  contractAddress: string | null;
  /** On Goliath, why it failed: revert data, or the status name of a halt, in hex. */
  revertReason?: string;
  gasUsed: string;
  effectiveGasPrice?: string | null;
  /** On a rollup such as Base, what its data cost on Ethereum. */
  l1Fee?: string | null;
  blockNumber: string;
  blockHash: string;
  logs: RpcLog[];
}

/** A chain, and the way to its node. */
export interface NodeAccess {
  name: ChainName;
  chainId: number;
  rpc: Rpc;
}

type Block = number | "latest" | "finalized";

function at<Result>(block: Block, call: (tag: string) => Promise<Result>): Promise<Result> {
  return typeof block === "string" ? call(block) : despiteLag(() => call(toQuantity(block)));
}

/** One chain and its bridge, as the relayer reads them. */
export class Chain {
  readonly name: ChainName;
  readonly kind: ChainKind;
  /** Runs ethers contracts' read-only calls on the pool. */
  readonly runner: ContractRunner;
  readonly bridge: BridgeContract;
  readonly node: NodeAccess;

  constructor(
    readonly config: ChainConfig,
    readonly rpc: RpcPool,
  ) {
    this.name = config.name;
    this.kind = CHAINS[config.name].kind;
    this.node = { name: config.name, chainId: config.chainId, rpc: (method, params) => rpc.call(method, params) };
    this.runner = {
      provider: null,
      call: ({ to, data, gasLimit, blockTag = "latest" }) => {
        const call = { to, data, ...(gasLimit != null && { gas: toQuantity(gasLimit) }) };
        const block = blockTag === "latest" ? blockTag : Number(blockTag);
        return at(block, (tag) => rpc.call("eth_call", [call, tag]));
      },
    };
    this.bridge = connectBridge(config.bridge, this.runner);
  }

  async header(block: Block): Promise<Header> {
    const header = await at(block, (tag) =>
      this.rpc.find<RpcHeader>(`block ${block}`, "eth_getBlockByNumber", [tag, false]),
    );
    return {
      number: Number(header.number),
      hash: header.hash.toLowerCase(),
      time: Number(header.timestamp),
      gasLimit: BigInt(header.gasLimit),
      baseFeePerGas: header.baseFeePerGas == null ? undefined : BigInt(header.baseFeePerGas),
    };
  }

  /** The chain's last finalized block up to `head`, if the config has any use for it. */
  async finalizedUpTo(head: Header): Promise<Header | undefined> {
    if (!this.config.waitsForFinality && this.config.finalityAbove.size === 0) return undefined;
    const finalized = await this.header("finalized");
    return finalized.number < head.number ? finalized : head;
  }

  /** The last block that has the confirmations which the config asks for. */
  lastConfirmed(head: Header, finalized: Header | undefined): number {
    return this.config.waitsForFinality ? (finalized?.number ?? -1) : head.number - this.config.confirmations + 1;
  }

  /** Whether a block is still part of the chain, so that what was read at its number was read from it. */
  async stillHas({ number, hash }: Pick<Header, "number" | "hash">): Promise<boolean> {
    return (await this.header(number)).hash === hash;
  }

  /** The last block from before `time`, or the bridge's first. */
  async blockBefore(time: number): Promise<number> {
    let [low, high] = [this.config.startBlock, (await this.header("latest")).number];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((await this.header(middle)).time < time) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  receipt(txHash: string): Promise<RpcReceipt | null> {
    return this.rpc.call("eth_getTransactionReceipt", [txHash]);
  }

  async balanceRpc(account: string, block: number | "latest" = "latest"): Promise<bigint> {
    return BigInt(await at(block, (tag) => this.rpc.call<string>("eth_getBalance", [account, tag])));
  }

  async hasCode(account: string): Promise<boolean> {
    return (await this.rpc.call<string>("eth_getCode", [account, "latest"])) !== "0x";
  }
}
