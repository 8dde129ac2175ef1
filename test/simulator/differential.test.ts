import { expect } from "chai";
import { getCreateAddress, Interface, solidityPackedKeccak256, toBeHex, toQuantity, Wallet } from "ethers";
import fc from "fast-check";
import hre from "hardhat";

import { createStockNetwork } from "../../src/simulator/hardhat2";
import { rpcOf } from "../../src/simulator/json-rpc";
import { createLocalChain } from "../../src/simulator/local-chain";

const SEED = Number(process.env.DIFFERENTIAL_SEED ?? 327);
const RUNS = Number(process.env.DIFFERENTIAL_RUNS ?? 8);
const FACTOR = 10n ** 10n;
const PRICE_TINYXCN = 49n;
const GAS = 1_000_000;
const BALANCE_TINYXCN = 10n ** 14n;

const wallets = [1, 2, 3].map((key) => new Wallet(toBeHex(key, 32)));
const [PROBE, VAULT, RECEIVER] = [0, 1, 2].map((nonce) => getCreateAddress({ from: wallets[0].address, nonce }));
const STRANGER = `0x${"77".repeat(20)}`;
const addresses = [PROBE, VAULT, RECEIVER, STRANGER, ...wallets.map(({ address }) => address)];
const abi = new Interface([
  "function deposit()",
  "function withdraw(uint256)",
  "function forward(address, uint256)",
  "function refuse()",
]);

const tinyxcn = fc.oneof(fc.constantFrom(0n, 1n, 9_999_999n, 10_000_000n), fc.bigInt(0n, 10n ** 10n));
const anyone = fc.constantFrom(...addresses);
const callOf = (to, name, ...args) =>
  fc.tuple(...args).map((values) => ({ to, data: abi.encodeFunctionData(name, values) }));

const transactions = (probeBytecode) =>
  fc.record({
    sender: fc.constantFrom(...wallets),
    kind: fc.constantFrom("unsigned", 0, 1, 2),
    valueTinyxcn: tinyxcn,
    dustRpc: fc.bigInt(0n, FACTOR - 1n),
    offerTinyxcn: fc.bigInt(48n, 500n),
    isRevertedAway: fc.nat(7).map((roll) => roll === 7),
    call: fc.oneof(
      anyone.map((to) => ({ to, data: "0x" })),
      callOf(VAULT, "deposit"),
      callOf(VAULT, "withdraw", tinyxcn).map((call) => ({ ...call, isFree: true })),
      callOf(PROBE, "forward", anyone, tinyxcn),
      callOf(PROBE, "refuse"),
      fc.constant({ to: null, data: probeBytecode }),
    ),
  });

/** Sends a transaction and returns what the EVM did with it. */
async function execute(rpc, { sender, kind, call: { to, data } }, value, price) {
  const from = sender.address;
  if (kind === "unsigned") {
    const fields = { from, to, data, gas: toQuantity(GAS), value: toQuantity(value), gasPrice: toQuantity(price) };
    await rpc("eth_sendTransaction", fields).catch((error) => expect(error.transactionHash, error.message).to.exist);
  } else {
    const nonce = Number(await rpc("eth_getTransactionCount", from, "latest"));
    const fee = kind === 2 ? { maxFeePerGas: price, maxPriorityFeePerGas: price } : { gasPrice: price };
    const fields = { type: kind, chainId: 327, nonce, to, data, gasLimit: GAS, value, ...fee };
    await rpc("eth_sendRawTransaction", await sender.signTransaction(fields));
  }
  const [hash] = (await rpc("eth_getBlockByNumber", "latest", false)).transactions;
  const { status, gasUsed, contractAddress, logs } = await rpc("eth_getTransactionReceipt", hash);
  return { status, gasUsed, contractAddress, logs: logs.map(({ address, topics, data }) => [address, topics, data]) };
}

/** Every slot that the probe and the vault can write. */
function storageOf(rpc) {
  const mappingSlots = addresses.map((key) => solidityPackedKeccak256(["uint256", "uint256"], [key, 0]));
  const slots = [toBeHex(1, 32), ...mappingSlots];
  return Promise.all([PROBE, VAULT].flatMap((at) => slots.map((slot) => rpc("eth_getStorageAt", at, slot, "latest"))));
}

function balancesOf(rpc) {
  return Promise.all(addresses.map(async (address) => BigInt(await rpc("eth_getBalance", address, "latest"))));
}

async function startBoth(bytecodes, evmRules) {
  const accounts = wallets.map(({ privateKey }) => ({ privateKey, balanceRpc: BALANCE_TINYXCN * FACTOR }));
  const goliath = rpcOf((await createLocalChain({ chainId: 327, goliath: true, accounts, evmRules })).provider);
  const plain = rpcOf(
    await createStockNetwork(hre, {
      chainId: 327,
      hardfork: "cancun",
      initialBaseFeePerGas: 0,
      throwOnTransactionFailures: false,
      accounts: wallets.map(({ privateKey }) => ({ privateKey, balance: String(BALANCE_TINYXCN) })),
    }),
  );
  for (const data of bytecodes) {
    const deployment = { sender: wallets[0], kind: "unsigned", call: { data } };
    await execute(goliath, deployment, 0n, PRICE_TINYXCN * FACTOR);
    await execute(plain, deployment, 0n, PRICE_TINYXCN);
  }
  if (evmRules) {
    // Creating it is the one thing here that the rules would change.
    await goliath("hardhat_setBalance", STRANGER, toQuantity(FACTOR));
    await plain("hardhat_setBalance", STRANGER, "0x1");
  }
  return { goliath, plain };
}

describe("The simulator, against plain Hardhat with values divided by 10^10", () => {
  for (const evmRules of [false, true])
    it(`agrees on status, gas used, logs, storage and balances, with the EVM's rules ${evmRules ? "on" : "off"}`, async () => {
      const artifacts = await Promise.all(
        ["ValueProbe", "Vault", "XcnReceiver"].map((name) => hre.artifacts.readArtifact(name)),
      );
      const bytecodes = artifacts.map(({ bytecode }) => bytecode);
      const { goliath, plain } = await startBoth(bytecodes, evmRules);
      const statuses = new Set();

      /** Runs `action`, then takes both chains back to where they were. */
      async function undoing(action) {
        const snapshots = [await goliath("evm_snapshot"), await plain("evm_snapshot")];
        try {
          await action();
        } finally {
          await goliath("evm_revert", snapshots[0]);
          await plain("evm_revert", snapshots[1]);
        }
      }

      async function agree(transaction) {
        const valueTinyxcn = transaction.call.isFree ? 0n : transaction.valueTinyxcn;
        const valueRpc = valueTinyxcn === 0n ? 0n : valueTinyxcn * FACTOR + transaction.dustRpc;
        const outcome = await execute(goliath, transaction, valueRpc, transaction.offerTinyxcn * FACTOR);
        expect(outcome).to.deep.equal(await execute(plain, transaction, valueTinyxcn, PRICE_TINYXCN));
        statuses.add(outcome.status);
      }

      const sequences = fc.array(transactions(bytecodes[0]), { maxLength: 60, size: "max" });
      const property = fc.asyncProperty(sequences, (sequence) =>
        undoing(async () => {
          for (const transaction of sequence) {
            await (transaction.isRevertedAway ? undoing(() => agree(transaction)) : agree(transaction));
          }
          expect(await storageOf(goliath)).to.deep.equal(await storageOf(plain));
          expect(await balancesOf(goliath)).to.deep.equal((await balancesOf(plain)).map((balance) => balance * FACTOR));
        }),
      );
      await fc.assert(property, { seed: SEED, numRuns: RUNS, includeErrorInReport: true });
      expect([...statuses], "both successes and reverts were compared").to.have.members(["0x0", "0x1"]);
    });
});
