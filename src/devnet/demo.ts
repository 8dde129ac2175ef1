import { Contract, JsonRpcProvider, Wallet, ZeroAddress } from "ethers";

import { BridgeError, formatAmount, parseAmount, XCN_RPC_DECIMALS } from "../amounts";
import { bridgedTokenAbi } from "../sdk/abis.generated";
import { balanceProbe } from "../sdk/balance-in-evm";
import { createBridge } from "../sdk/create-bridge";
import type { TransferProgress } from "../sdk/transfer/types";
import type { DevnetDescription } from "./devnet";

const TIMEOUT_MS = 120_000;

const TRANSFERS = [
  { symbol: "ETH", text: "0.05", decimals: 18 },
  { symbol: "USDC", text: "100", decimals: 6 },
  { symbol: "XCN", text: "1000", decimals: XCN_RPC_DECIMALS },
] as const;

function describe(progress: TransferProgress): string | undefined {
  if (progress.step === "approved") return "approved";
  if (progress.step === "sent") return `sent in ${progress.originTxHash}`;
  if (progress.step !== "relaying" && progress.step !== "completed") return undefined;
  const { status, error, originConfirmations, requiredConfirmations } = progress.operation;
  if (error !== null) return `${status}: ${error}`;
  return status === "CONFIRMING" ? `${status} ${originConfirmations}/${requiredConfirmations}` : status;
}

/** What a recipient has on Goliath, in the token's decimals and in words. */
async function readArrival(
  goliath: JsonRpcProvider,
  token: string | undefined,
  recipient: string,
): Promise<{ balance: bigint; views: string }> {
  if (token !== undefined) {
    const balanceOf = new Contract(token, bridgedTokenAbi, goliath).getFunction("balanceOf");
    return { balance: (await balanceOf(recipient)) as bigint, views: `the ERC-20 at ${token}` };
  }
  const balanceRpc = await goliath.getBalance(recipient);
  const balanceTinyxcn = BigInt(await goliath.call({ data: balanceProbe(recipient) }));
  return { balance: balanceRpc, views: `the coin: ${balanceRpc} over RPC, ${balanceTinyxcn} tinyxcn in the EVM` };
}

/** Bridges ETH, USDC and XCN to a new account, showing progress. It throws unless each arrives in full. */
export async function runDemo(
  devnet: DevnetDescription,
  signal: AbortSignal,
  print: (line: string) => void = console.log,
): Promise<void> {
  const [account] = devnet.accounts;
  if (account === undefined) throw new BridgeError("The devnet has no accounts", "INVALID_CONFIG");
  const recipient = Wallet.createRandom().address as `0x${string}`;
  const bridge = createBridge({ network: devnet });
  print(`Bridging from ${account.address} on Ethereum to ${recipient} on Goliath:\n`);

  await Promise.all(
    TRANSFERS.map(({ symbol, text, decimals }) =>
      bridge.transfer({
        signer: new Wallet(account.privateKey),
        token: `eth:${(devnet.ethereum.tokens[symbol] ?? ZeroAddress) as `0x${string}`}`,
        amount: parseAmount(text, decimals),
        recipient: `goliath:${recipient}`,
        signal,
        timeoutMs: TIMEOUT_MS,
        onProgress(progress) {
          const line = describe(progress);
          if (line !== undefined) print(`  ${`${text} ${symbol}`.padEnd(10)}${line}`);
        },
      }),
    ),
  );

  const goliath = new JsonRpcProvider(devnet.goliath.rpc, devnet.goliath.chainId, { staticNetwork: true });
  try {
    print("\nArrived on Goliath:\n");
    for (const { symbol, text, decimals } of TRANSFERS) {
      const { balance, views } = await readArrival(goliath, devnet.goliath.tokens[symbol], recipient);
      const arrived = `${formatAmount(balance, decimals)} ${symbol}`;
      if (balance !== parseAmount(text, decimals))
        throw new BridgeError(`${arrived} arrived, not ${text}`, "NOT_ARRIVED");
      print(`  ${arrived.padEnd(12)}as ${views}`);
    }
    print("");
  } finally {
    goliath.destroy();
  }
}
