// An app written for the public bridge, from its documentation. It knows viem, the public addresses and three URLs,
// and nothing of this package. It prints what it saw at each of the six steps, as JSON.
import { setTimeout as sleep } from "node:timers/promises";

import {
  createPublicClient,
  createWalletClient,
  decodeEventLog,
  erc20Abi,
  http,
  maxUint256,
  parseAbi,
  parseUnits,
} from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { mainnet } from "viem/chains";

const { ETHEREUM_URL, GOLIATH_URL, API_URL, PRIVATE_KEY, RECIPIENT } = process.env;

const bridge = {
  address: "0xa9fd64b5095d626f5a3a67e6db7fb766345f8092",
  abi: parseAbi([
    "function deposit(address token, uint256 amount, address destinationAddress) returns (bytes32 depositId)",
    "function depositNative(address destinationAddress) payable returns (bytes32 depositId)",
    "event Deposit(bytes32 indexed depositId, address indexed token, address indexed sender, address destinationAddress, uint256 amount, uint64 timestamp, uint64 sourceChainId)",
  ]),
};
const assets = [
  { symbol: "ETH", typed: "0.05", decimals: 18 },
  { symbol: "USDC", typed: "100", decimals: 6, address: "0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48" },
  { symbol: "XCN", typed: "1000", decimals: 18, address: "0xA2cd3D43c775978A96BdBf12d733D5A1ED94fb18" },
];

const wallet = createWalletClient({
  account: privateKeyToAccount(PRIVATE_KEY),
  chain: mainnet,
  transport: http(ETHEREUM_URL),
});
const ethereum = createPublicClient({ chain: mainnet, transport: http(ETHEREUM_URL), pollingInterval: 100 });
const goliath = createPublicClient({ transport: http(GOLIATH_URL) });

const mined = async (call) => ethereum.waitForTransactionReceipt({ hash: await wallet.writeContract(call) });
const get = (path, query) => fetch(`${API_URL}${path}?${new URLSearchParams(query)}`);

async function finalStatus(query) {
  for (let attempt = 0; attempt < 600; attempt++, await sleep(100)) {
    const response = await get("/bridge/status", query);
    if (response.status === 404) continue;
    const operation = await response.json();
    if (/^(COMPLETED|FAILED|EXPIRED)$/.test(operation.status)) return operation;
  }
  throw new Error(`${JSON.stringify(query)} never finished`);
}

const report = {};
for (const { symbol, typed, decimals, address } of assets) {
  const amount = parseUnits(typed, decimals);
  const quote = await (
    await get("/bridge/fee-quote", { token: symbol, amount: typed, direction: "ETHEREUM_TO_GOLIATH" })
  ).json();
  if (address) await mined({ address, abi: erc20Abi, functionName: "approve", args: [bridge.address, maxUint256] });
  const receipt = await mined(
    address
      ? { ...bridge, functionName: "deposit", args: [address, amount, RECIPIENT] }
      : { ...bridge, functionName: "depositNative", args: [RECIPIENT], value: amount },
  );
  const firstLog = receipt.logs.find((log) => log.address.toLowerCase() === bridge.address);
  const { args: event } = decodeEventLog({ abi: bridge.abi, ...firstLog });
  const operation = await finalStatus({ originTxHash: receipt.transactionHash });
  const byId = await finalStatus({ depositId: event.depositId });

  const { tokenAddress } = operation.settlement;
  const balance = await (tokenAddress
    ? goliath.readContract({ address: tokenAddress, abi: erc20Abi, functionName: "balanceOf", args: [RECIPIENT] })
    : goliath.getBalance({ address: RECIPIENT }));
  const delivery = await goliath.getTransactionReceipt({ hash: operation.destinationTxHash });
  report[symbol] = {
    quote,
    txHash: receipt.transactionHash,
    event,
    operation,
    byId,
    balance,
    delivery: delivery.status,
  };
}
console.log(JSON.stringify(report, (_key, value) => (typeof value === "bigint" ? `${value}` : value)));
