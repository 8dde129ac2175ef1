/**
 * What the simulator costs, as ratios to plain Hardhat in the same run.
 *
 * Two chains take turns at short batches of the same raw JSON-RPC requests, and swap who goes first each round. A ratio
 * is the median of the rounds' ratios of wall time, so a burst of load on the machine spoils a few rounds and no more.
 */
import { cpus } from "node:os";

import { getCreateAddress, Interface, parseEther, toQuantity, Transaction, Wallet } from "ethers";
import hre from "hardhat";

import { RPC_PER_TINYXCN } from "../../src/amounts/units";
import { createStockNetwork, defaultAccounts } from "../../src/simulator/hardhat2";
import { type Rpc, rpcOf } from "../../src/simulator/json-rpc";
import { createLocalChain } from "../../src/simulator/local-chain";
import { DEFAULT_SETTINGS, HARDFORK } from "../../src/simulator/settings";

const BATCH = 5;
const ROUNDS = 300;
const WARM_UP_ROUNDS = 60;
/** Fewer, so that the young chain is still near its 1,000th transaction at the end. */
const AGE_ROUNDS = 100;
const [YOUNG, OLD] = [1_000, 10_000];
const VALUE_RPC = parseEther("0.01");
const GAS_LIMIT = 200_000;

/** Makes the next request of a workload. */
type Step = () => Promise<unknown>;

/** In the paying workloads the contract calls another account, so the simulator has to trace them for its rules. */
type Workload = "call" | "transfer" | "unsigned" | "signed" | "payingCall" | "payingSend";

interface Comparison {
  baselineMicros: number;
  candidateMicros: number;
  /** The quartiles of the rounds' ratios. */
  ratios: [low: number, median: number, high: number];
}

function quantile(values: number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * fraction)] ?? NaN;
}

async function microsPerStep(step: Step, count: number): Promise<number> {
  const start = performance.now();
  for (let done = 0; done < count; done++) await step();
  return ((performance.now() - start) * 1_000) / count;
}

async function compare(baseline: Step, candidate: Step, roundCount: number): Promise<Comparison> {
  const rounds: { base: number; other: number }[] = [];
  for (let round = 0; round < roundCount; round++) {
    const early = round % 2 === 0 ? await microsPerStep(baseline, BATCH) : undefined;
    const other = await microsPerStep(candidate, BATCH);
    rounds.push({ base: early ?? (await microsPerStep(baseline, BATCH)), other });
  }
  const ratios = rounds.map(({ base, other }) => other / base);
  return {
    baselineMicros: quantile(
      rounds.map(({ base }) => base),
      0.5,
    ),
    candidateMicros: quantile(
      rounds.map(({ other }) => other),
      0.5,
    ),
    ratios: [quantile(ratios, 0.25), quantile(ratios, 0.5), quantile(ratios, 0.75)],
  };
}

function report(name: string, { baselineMicros, candidateMicros, ratios }: Comparison, target?: number): void {
  const [low, median, high] = ratios.map((ratio) => ratio.toFixed(2));
  const times = `${candidateMicros.toFixed(0)} / ${baselineMicros.toFixed(0)} µs`;
  const isMissed = target !== undefined && ratios[1] > target;
  const verdict = target === undefined ? "" : `${isMissed ? "MISSED" : "within"} ${target.toFixed(1)}`;
  console.log(`${name.padEnd(40)}${times.padEnd(18)}${median} (${low} to ${high})  ${verdict}`);
  if (isMissed) process.exitCode = 1;
}

async function main(): Promise<void> {
  const { abi, bytecode } = await hre.artifacts.readArtifact("ValueProbe");
  const probe = new Interface(abi);
  const [deployer, signer] = (await defaultAccounts()).map(({ privateKey }) => new Wallet(privateKey)) as [
    Wallet,
    Wallet,
  ];
  const { chainId, gasPriceTinyxcn } = DEFAULT_SETTINGS;
  const to = getCreateAddress({ from: deployer.address, nonce: 0 });
  const data = probe.encodeFunctionData("record");

  const priceRpc = gasPriceTinyxcn * RPC_PER_TINYXCN;
  const fees = { maxFeePerGas: priceRpc, maxPriorityFeePerGas: priceRpc };
  const signed = Array.from({ length: OLD + AGE_ROUNDS * BATCH }, (_, nonce) => {
    const transaction = Transaction.from({ ...fees, chainId, nonce, to, data, value: VALUE_RPC, gasLimit: GAS_LIMIT });
    transaction.signature = signer.signingKey.sign(transaction.unsignedHash);
    return transaction.serialized;
  });

  async function workloadsOn(chain: Rpc): Promise<Record<Workload, Step>> {
    await chain("eth_sendTransaction", { from: deployer.address, data: bytecode });
    const request = { from: deployer.address, to, data, value: toQuantity(VALUE_RPC), gas: toQuantity(GAS_LIMIT) };
    const payment = { ...request, data: probe.encodeFunctionData("forward", [signer.address, 1]) };
    let nonce = 0;
    return {
      call: () => chain("eth_call", { ...request }, "latest"),
      transfer: () => chain("eth_sendTransaction", { ...request, to: signer.address, data: "0x" }),
      payingCall: () => chain("eth_call", { ...payment }, "latest"),
      payingSend: () => chain("eth_sendTransaction", { ...payment }),
      unsigned: () => chain("eth_sendTransaction", { ...request }),
      signed: () => chain("eth_sendRawTransaction", signed[nonce++]),
    };
  }

  console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}. Median ratio (quartiles).\n`);
  const plain = await workloadsOn(rpcOf(await createStockNetwork(hre, { chainId, hardfork: HARDFORK })));
  const goliath = await workloadsOn(rpcOf(hre.network.provider));
  for (const [name, workload, target] of [
    ["Calls", "call", 1.1],
    ["Plain transfers", "transfer", 1.1],
    ["Sends to a contract", "unsigned", 1.5],
    ["The same, signed", "signed", 1.5],
    ["Calls that pay on", "payingCall", undefined],
    ["Sends that pay on", "payingSend", undefined],
  ] as const) {
    await compare(plain[workload], goliath[workload], WARM_UP_ROUNDS);
    report(`${name}, Goliath / plain`, await compare(plain[workload], goliath[workload], ROUNDS), target);
  }

  // Two chains of different ages, so that these can take turns as well.
  for (const isGoliath of [true, false]) {
    const agedChain = async (age: number): Promise<Step> => {
      const steps = await workloadsOn(rpcOf((await createLocalChain({ chainId, goliath: isGoliath })).provider));
      await microsPerStep(steps.signed, age);
      return steps.signed;
    };
    const ages = await compare(await agedChain(YOUNG), await agedChain(OLD), AGE_ROUNDS);
    report(`10,000th / 1,000th send, ${isGoliath ? "Goliath" : "plain"}`, ages);
  }
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
