import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

import { type BrowserProvider, computeAddress, Contract, type Signer } from "ethers";
import type { EIP1193Provider } from "hardhat/types";

import { type BridgeChains, startBridgeChains } from "../../src/devnet/chains";
import { makeRealistic } from "../../src/devnet/nodes";
import { devnetToken } from "../../src/devnet/token.generated";
import type { ChainDeployment } from "../../src/sdk/deployment";
import { conditionsOf } from "../../src/simulator/goliath-provider";
import type { LocalChain } from "../../src/simulator/local-chain";
import { answer } from "../../src/simulator/wire";
import { type BridgeLock, BridgeLock__factory, type BridgeMint, BridgeMint__factory } from "../../typechain-types";
import type { RpcAnswer, RpcCall } from "../harness/faulty-proxy";
import { walletProvider } from "../harness/wallet-provider";
import { Ethereum } from "./ethereum";

export const BLOCK_MS = 150;

export const SIDES = ["ethereum", "goliath", "base"] as const;
export const SPOKES = ["goliath", "base"] as const;
export const ASSETS = ["ETH", "USDC", "XCN"] as const;

export type Side = (typeof SIDES)[number];
export type Spoke = (typeof SPOKES)[number];
export type Asset = (typeof ASSETS)[number];

/** A bridge's `FinTransfer` log. */
export interface Payout {
  originChain: bigint;
  originNonce: bigint;
  amount: bigint;
  recipient: string;
  txHash: string;
  index: number;
}

/** The three chains as users reach them, past the faults that the relayer meets. */
export class World {
  readonly providers: Record<Side, BrowserProvider>;
  readonly lock: BridgeLock;
  readonly mints: Record<Spoke, BridgeMint>;
  readonly deployment: Record<Side, ChainDeployment>;
  isRealistic = false;

  private constructor(
    readonly chains: BridgeChains,
    readonly ethereum: Ethereum,
  ) {
    const deployment = (this.deployment = chains.deployment as Record<Side, ChainDeployment>);
    const connect = (side: Side): BrowserProvider => walletProvider(this.nodeOf(side), deployment[side].chainId);
    this.providers = { ethereum: connect("ethereum"), goliath: connect("goliath"), base: connect("base") };
    const mintOn = (side: Spoke): BridgeMint =>
      BridgeMint__factory.connect(deployment[side].bridge, this.providers[side]);
    this.lock = BridgeLock__factory.connect(deployment.ethereum.bridge, this.providers.ethereum);
    this.mints = { goliath: mintOn("goliath"), base: mintOn("base") };
  }

  /** Anvil, and Goliath and Base in this process, with the bridge on them. */
  static async start(): Promise<World> {
    const ethereum = await Ethereum.start();
    const chains = await startBridgeChains({
      with: ["base"],
      nodes: { ethereum: ethereum.node },
      parameters: ({ goliath }) => void (goliath.reserve = "1,000,000,000"),
    });
    return new World(chains, ethereum);
  }

  rpc(side: Side, method: string, ...params: unknown[]): Promise<unknown> {
    return this.nodeOf(side).request({ method, params });
  }

  async head(side: Side): Promise<number> {
    return Number(await this.rpc(side, "eth_blockNumber"));
  }

  async mine(): Promise<void> {
    const mined = SPOKES.filter((side) => side !== "goliath" || !this.isRealistic);
    await Promise.all([this.ethereum.mine(), ...mined.map((side) => this.rpc(side, "evm_mine"))]);
  }

  /** From now on transactions wait for `mine`, and share blocks. Goliath has no mempool to wait in. */
  async stopMiningEachSend(): Promise<void> {
    this.ethereum.minesEachSend = false;
    await this.rpc("base", "evm_setAutomine", false);
  }

  /** Hardhat's EVM keeps each trace, outside the heap, until a collection that a small heap seldom calls for. */
  freeTraces(): void {
    setFlagsFromString("--expose-gc");
    (runInNewContext("gc") as () => void)();
  }

  /** Every payout that these chains have logged. */
  async payouts(sides: readonly Side[] = SIDES): Promise<Payout[]> {
    const { lock, mints } = this;
    const logs = await Promise.all(
      sides.map((side) =>
        side === "ethereum"
          ? lock.queryFilter(lock.filters.FinTransfer())
          : mints[side].queryFilter(mints[side].filters.FinTransfer()),
      ),
    );
    return logs
      .flat()
      .map(({ args: { originChain, originNonce, amount, recipient }, transactionHash: txHash, index }) => ({
        ...{ originChain, originNonce, amount, recipient, txHash, index },
      }));
  }

  /** How many transactions of a key's the chains have mined. */
  async transactionsOf(privateKey: string): Promise<number> {
    const counts = await Promise.all(
      SIDES.map((side) => this.providers[side].getTransactionCount(computeAddress(privateKey))),
    );
    return counts.reduce((sum, count) => sum + count);
  }

  async isAllPaused(): Promise<boolean> {
    const bridges = [this.lock, this.mints.goliath, this.mints.base];
    return (await Promise.all(bridges.flatMap((each) => [each.isInboundPaused(), each.isOutboundPaused()]))).every(
      Boolean,
    );
  }

  /** As Goliath's relay answers a client, each of which has rate limits of its own. */
  async askGoliath(client: string, call: RpcCall): Promise<RpcAnswer> {
    const provider = this.nodeOf("goliath") as EIP1193Provider;
    const connection = { execute: provider.request.bind(provider), client, conditions: conditionsOf(provider) };
    return (await answer(JSON.stringify({ jsonrpc: "2.0", id: 1, ...call }), connection)).body as RpcAnswer;
  }

  /** A realistic Goliath makes its own blocks, and shows them late. */
  async setRealistic(isRealistic: boolean): Promise<void> {
    await makeRealistic(this.chains.goliath, (this.isRealistic = isRealistic));
  }

  /** An asset's ERC-20 on a chain, or undefined where it is the coin. */
  token(side: Side, asset: Asset, signer?: Signer): Contract | undefined {
    const address = this.deployment[side].tokens[asset];
    return address ? new Contract(address, devnetToken.abi, signer ?? this.providers[side]) : undefined;
  }

  /** With 18 decimals for either coin. */
  balance(side: Side, asset: Asset, account: string): Promise<bigint> {
    const token = this.token(side, asset);
    return token
      ? (token.getFunction("balanceOf")(account) as Promise<bigint>)
      : this.providers[side].getBalance(account);
  }

  private nodeOf(side: Side): LocalChain["provider"] {
    return (this.chains[side] as LocalChain).provider;
  }
}
