import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { dataSlice, id, Interface, MaxUint256, toQuantity, ZeroAddress } from "ethers";

import { type BridgeChains, startBridgeChains } from "../../../src/devnet/chains";
import { startNode } from "../../../src/devnet/nodes";
import { devnetToken } from "../../../src/devnet/token.generated";
import type { RelayerOptions } from "../../../src/relayer";
import { bridgeLockAbi } from "../../../src/sdk/abis.generated";
import type { Operation } from "../../../src/sdk/api-types";
import { type CliProcess, spawnRelayer } from "../../harness/cli-process";

const LOCK = new Interface(bridgeLockAbi);
const TOKEN = new Interface(devnetToken.abi);

export const CONFIRMATIONS = 12;

/** An address that no chain has seen. */
export function addressOf(label: string): string {
  return dataSlice(id(label), 12);
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

export async function until(probe: () => Promise<boolean>, intervalMs: number): Promise<void> {
  const deadlineMs = Date.now() + 1_800_000;
  while (!(await probe())) {
    if (Date.now() > deadlineMs) throw new Error("The benchmark is stuck");
    await sleep(intervalMs);
  }
}

export async function isCompleted(url: string, txHash: string): Promise<boolean> {
  const response = await fetch(`${url}/api/v1/bridge/status?originTxHash=${txHash}`);
  return ((await response.json()) as Partial<Operation>).status === "COMPLETED";
}

/** Both chains in this process, and relayers in processes of their own. */
export class Bed {
  readonly directory = mkdtempSync(join(tmpdir(), "bench-relayer-"));
  private readonly relayers: CliProcess[] = [];

  private constructor(readonly chains: BridgeChains) {}

  /** @param evmRules False spares the simulator the traced dry runs by which it applies Goliath's rules inside the EVM. */
  static async use<Result>(work: (bed: Bed) => Promise<Result>, evmRules = true): Promise<Result> {
    const bed = new Bed(await startBridgeChains({ nodes: { goliath: await startNode("goliath", 0, evmRules) } }));
    try {
      await bed.approve(0);
      return await work(bed);
    } finally {
      await Promise.all(bed.relayers.map((relayer) => relayer.kill("SIGTERM")));
      await bed.chains.close();
      rmSync(bed.directory, { recursive: true });
    }
  }

  rpc<Result = string>(chain: "ethereum" | "goliath", method: string, ...params: unknown[]): Promise<Result> {
    return this.chains[chain].provider.request({ method, params }) as Promise<Result>;
  }

  async mine(blocks: number): Promise<void> {
    for (let mined = 0; mined < blocks; mined++) await this.rpc("ethereum", "evm_mine");
  }

  /** Lets the bridge take the tokens of one of the devnet's accounts. */
  async approve(account: number): Promise<void> {
    const { bridge, tokens } = this.chains.deployment.ethereum;
    const data = TOKEN.encodeFunctionData("approve", [bridge, MaxUint256]);
    for (const to of Object.values(tokens)) await this.send({ to, data }, account);
  }

  depositXcn(account: number, amount: bigint, recipient: string): Promise<string> {
    const { bridge: to, tokens } = this.chains.deployment.ethereum;
    return this.send({ to, data: LOCK.encodeFunctionData("deposit", [tokens.XCN, amount, recipient]) }, account);
  }

  /** ETH, USDC and XCN take turns, each to a recipient of its own. So every XCN payout creates an account. */
  deposit(index: number): Promise<string> {
    const { bridge: to, tokens } = this.chains.deployment.ethereum;
    const token = [ZeroAddress, tokens.USDC, tokens.XCN][index % 3];
    const [recipient, amount] = [addressOf(`recipient ${index}`), token === tokens.USDC ? 10n ** 6n : 10n ** 16n];
    return token === ZeroAddress
      ? this.send({ to, data: LOCK.encodeFunctionData("depositNative", [recipient]), value: toQuantity(amount) })
      : this.send({ to, data: LOCK.encodeFunctionData("deposit", [token, amount, recipient]) });
  }

  startRelayer(name: string, options: Partial<RelayerOptions> = {}): CliProcess {
    const { deployment, keys } = this.chains;
    const relayer = spawnRelayer(join(this.directory, `${name}.json`), {
      deployment,
      database: join(this.directory, `${name}.sqlite`),
      submitterKey: keys.submitter,
      attesterKey: keys.attester,
      api: { port: 0, rateLimit: false },
      ...options,
    });
    this.relayers.push(relayer);
    return relayer;
  }

  private send(transaction: object, account = 0): Promise<string> {
    const from = this.chains.accounts[account]?.address;
    return this.rpc("ethereum", "eth_sendTransaction", { from, gas: toQuantity(200_000), ...transaction });
  }
}
