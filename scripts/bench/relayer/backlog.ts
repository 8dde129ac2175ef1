import { type BrowserProvider, Wallet, ZeroAddress } from "ethers";

import { payloadOf } from "../../../src/relayer/attesting/requests";
import { ATTESTATION_TYPES, attestationDomain } from "../../../src/sdk/attestation";
import { connectBridge, readRoutes } from "../../../src/sdk/bridge-contract";
import { nonceOfTransferId } from "../../../src/sdk/nonce";
import { BridgeLock__factory } from "../../../typechain-types";
import { walletProvider } from "../../harness/wallet-provider";
import { Bed, CONFIRMATIONS, isCompleted, until } from "./bed";

const DEPOSITS_PER_BLOCK = 10;

/** Polls in a block, for the relayer. The baseline looks for its receipt every 5 ms. */
const POLLS_PER_BLOCK = 4;

function providerOf(bed: Bed, chain: "ethereum" | "goliath"): BrowserProvider {
  const { chainId } = bed.chains.deployment[chain];
  return walletProvider(bed.chains[chain].provider, chainId);
}

/** Confirms a backlog on Ethereum, sets Goliath mining at the block time, and returns the last deposit's hash. */
async function prepare(bed: Bed, count: number, blockMs: number): Promise<string> {
  await bed.rpc("ethereum", "evm_setAutomine", false);
  let last = "";
  for (let index = 0; index < count; index++) {
    last = await bed.deposit(index);
    if (index % DEPOSITS_PER_BLOCK === DEPOSITS_PER_BLOCK - 1) await bed.mine(1);
  }
  await bed.mine(CONFIRMATIONS);
  await bed.rpc("goliath", "evm_setAutomine", false);
  await bed.rpc("goliath", "evm_setIntervalMining", blockMs);
  return last;
}

async function finish(bed: Bed): Promise<void> {
  await bed.rpc("goliath", "evm_setIntervalMining", 0);
  const [locked, outstanding] = await Promise.all(
    (["ethereum", "goliath"] as const).map(async (chain) => {
      const bridge = connectBridge(bed.chains.deployment[chain].bridge, providerOf(bed, chain));
      const routes = await readRoutes(bridge);
      return (await Promise.all(routes.map(async (route) => route.locked - (await bridge.held(route.token))))).join();
    }),
  );
  if (locked !== outstanding) throw new Error(`Not drained: ${locked} is locked, and ${outstanding} was paid`);
}

/** From when the relayer listens, with an empty database, until it reports the last deposit completed. */
export function drainWithRelayer(
  count: number,
  blockMs: number,
  evmRules = true,
): Promise<{ seconds: number; peakMegabytes: number; transactions: number }> {
  return Bed.use(async (bed) => {
    const last = await prepare(bed, count, blockMs);
    const relayer = bed.startRelayer("relayer", { pollIntervalMs: Math.round(blockMs / POLLS_PER_BLOCK) });
    const url = await relayer.url;
    const startMs = performance.now();
    await until(() => isCompleted(url, last), 50);
    const seconds = (performance.now() - startMs) / 1000;
    await finish(bed);

    const transactions = await providerOf(bed, "goliath").getTransactionCount(new Wallet(bed.chains.keys.submitter));
    return { seconds, peakMegabytes: relayer.peakMegabytes, transactions };
  }, evmRules);
}

/** The simplest relayer at its best: no database and no HTTP, one `finTransfer` for each deposit, each awaited. */
export function drainOneByOne(count: number, blockMs: number, evmRules: boolean): Promise<number> {
  return Bed.use(async (bed) => {
    await prepare(bed, count, blockMs);
    const { deployment, keys } = bed.chains;
    const goliath = providerOf(bed, "goliath");
    const lock = BridgeLock__factory.connect(deployment.ethereum.bridge, providerOf(bed, "ethereum"));
    const mint = connectBridge(deployment.goliath.bridge, new Wallet(keys.submitter, goliath));
    const attester = new Wallet(keys.attester);
    const remoteTokens = new Map((await readRoutes(lock)).map(({ token, remoteToken }) => [token, remoteToken]));

    const startMs = performance.now();
    for (const { args } of await lock.queryFilter(lock.filters.Deposit())) {
      const payload = payloadOf("ethereum", {
        nonce: nonceOfTransferId(args.depositId),
        token: remoteTokens.get(args.token) ?? ZeroAddress,
        amount: args.amount,
        recipient: args.destinationAddress,
      });
      const signature = await attester.signTypedData(
        attestationDomain(deployment.goliath),
        ATTESTATION_TYPES.TransferPayload,
        payload,
      );
      const { hash } = await mint.finTransfer(signature, payload, { gasLimit: 1_000_000 });
      await until(async () => (await bed.rpc<unknown>("goliath", "eth_getTransactionReceipt", hash)) !== null, 5);
    }
    const seconds = (performance.now() - startMs) / 1000;
    await finish(bed);
    return seconds;
  }, evmRules);
}
