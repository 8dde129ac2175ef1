import { Contract, JsonRpcProvider, Wallet, ZeroAddress } from "ethers";

import { BridgeError, formatAmount, type Hex, parseAmount, XCN_RPC_DECIMALS } from "../amounts";
import { bridgedTokenAbi } from "../sdk/abis.generated";
import { balanceProbe } from "../sdk/balance-in-evm";
import { createBridge } from "../sdk/create-bridge";
import type { ChainDeployment } from "../sdk/deployment";
import type { TransferOptions, TransferProgress } from "../sdk/transfer/transfer-types";
import type { DevnetDescription } from "./devnet";

const TIMEOUT_MS = 120_000;

type Print = (line: string) => void;

/** An amount in whole tokens. */
interface Sum {
  symbol: string;
  text: string;
  decimals: number;
}

const TRANSFERS: Sum[] = [
  { symbol: "ETH", text: "0.05", decimals: 18 },
  { symbol: "USDC", text: "100", decimals: 6 },
  { symbol: "XCN", text: "1000", decimals: XCN_RPC_DECIMALS },
];
const TO_BASE: Sum = { symbol: "USDC", text: "50", decimals: 6 };

function describe(progress: TransferProgress): string | undefined {
  if (progress.step === "approved") return "approved";
  if (progress.step === "sent") return `sent in ${progress.originTxHash}`;
  if (progress.step !== "relaying" && progress.step !== "completed") return undefined;
  const { status, error, originConfirmations, requiredConfirmations } = progress.operation;
  if (error !== null) return `${status}: ${error}`;
  return status === "CONFIRMING" ? `${status} ${originConfirmations}/${requiredConfirmations}` : status;
}

/** What a recipient has, in the token's decimals and in words. */
async function readArrival(
  provider: JsonRpcProvider,
  token: string | undefined,
  recipient: string,
): Promise<{ balance: bigint; views: string }> {
  if (token !== undefined) {
    const balanceOf = new Contract(token, bridgedTokenAbi, provider).getFunction("balanceOf");
    return { balance: (await balanceOf(recipient)) as bigint, views: `the ERC-20 at ${token}` };
  }
  const balanceRpc = await provider.getBalance(recipient);
  const balanceTinyxcn = BigInt(await provider.call({ data: balanceProbe(recipient) }));
  return { balance: balanceRpc, views: `the coin: ${balanceRpc} over RPC, ${balanceTinyxcn} tinyxcn in the EVM` };
}

/** Shows a transfer's progress, and throws unless it is completed in time. */
function watched(
  { symbol, text }: Sum,
  signal: AbortSignal,
  print: Print,
): Pick<TransferOptions, "signal" | "timeoutMs" | "onProgress"> {
  return {
    signal,
    timeoutMs: TIMEOUT_MS,
    onProgress(progress) {
      const line = describe(progress);
      if (line !== undefined) print(`  ${`${text} ${symbol}`.padEnd(10)}${line}`);
    },
  };
}

/** Prints the recipient's balances, and throws unless they are the expected ones. */
async function showArrivals(chain: ChainDeployment, recipient: string, expected: Sum[], print: Print): Promise<void> {
  const provider = new JsonRpcProvider(chain.rpc, chain.chainId, { staticNetwork: true });
  try {
    for (const { symbol, text, decimals } of expected) {
      const { balance, views } = await readArrival(provider, chain.tokens[symbol], recipient);
      const arrived = `${formatAmount(balance, decimals)} ${symbol}`;
      if (balance !== parseAmount(text, decimals))
        throw new BridgeError(`${arrived} arrived, not ${text}`, "NOT_ARRIVED");
      print(`  ${arrived.padEnd(12)}as ${views}`);
    }
    print("");
  } finally {
    provider.destroy();
  }
}

/**
 * Bridges ETH, USDC and XCN to a new account, which sends some USDC on to Base if the devnet has that chain. It shows
 * the progress, and throws unless each transfer arrives in full.
 */
export async function runDemo(
  devnet: DevnetDescription,
  signal: AbortSignal,
  print: Print = console.log,
): Promise<void> {
  const [account] = devnet.accounts;
  if (account === undefined) throw new BridgeError("The devnet has no accounts", "INVALID_CONFIG");
  const holder = Wallet.createRandom();
  const recipient = holder.address as Hex;
  const bridge = createBridge({ network: devnet });
  print(`Bridging from ${account.address} on Ethereum to ${recipient} on Goliath:\n`);

  await Promise.all(
    TRANSFERS.map((sum) =>
      bridge.transfer({
        signer: new Wallet(account.privateKey),
        token: `eth:${(devnet.ethereum.tokens[sum.symbol] ?? ZeroAddress) as Hex}`,
        amount: parseAmount(sum.text, sum.decimals),
        recipient: `goliath:${recipient}`,
        ...watched(sum, signal, print),
      }),
    ),
  );
  print("\nArrived on Goliath:\n");
  await showArrivals(devnet.goliath, recipient, TRANSFERS, print);
  if (devnet.base === undefined) return;

  const { symbol, text, decimals } = TO_BASE;
  print("Bridging from Goliath to Base, in one transaction:\n");
  const { validated } = await bridge.transfer({
    signer: holder,
    token: `goliath:${devnet.goliath.tokens[symbol] as Hex}`,
    amount: parseAmount(text, decimals),
    recipient: `base:${recipient}`,
    ...watched(TO_BASE, signal, print),
  });
  print(`\nArrived on Base, after one fee of ${formatAmount(validated.params.fee, decimals)} ${symbol}:\n`);
  await showArrivals(
    devnet.base,
    recipient,
    [{ ...TO_BASE, text: formatAmount(validated.outputAmount, decimals) }],
    print,
  );
}
