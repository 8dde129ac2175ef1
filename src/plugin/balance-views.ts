import { quote } from "../amounts/errors";
import { formatAmount } from "../amounts/format";
import { RPC_PER_TINYXCN, XCN_EVM_DECIMALS, XCN_RPC_DECIMALS } from "../amounts/units";
import { balanceProbe } from "../sdk/balance-in-evm";
import { type Rpc, toQuantity } from "../simulator/json-rpc";

/** One balance, or one change of balance, as each side reports it. */
export interface BalanceViews {
  rpc: bigint;
  evm: bigint;
}

interface Receipt {
  blockNumber: string;
  from: string;
  gasUsed: string;
  effectiveGasPrice: string;
}

const ZERO_ADDRESS = `0x${"00".repeat(20)}`;

/** Asks the node for the balance, and has the EVM read it too. Nothing is deployed. */
export async function readBalance(chain: Rpc, address: string, block: string): Promise<BalanceViews> {
  const [rpc, evm] = await Promise.all([
    chain<string>("eth_getBalance", address, block),
    chain<string>("eth_call", { from: ZERO_ADDRESS, data: balanceProbe(address) }, block),
  ]);
  return { rpc: BigInt(rpc), evm: BigInt(evm) };
}

/** What a mined transaction did to a balance. */
export async function readChange(
  chain: Rpc,
  hash: string,
  address: string,
  includeFee: boolean,
): Promise<BalanceViews> {
  const receipt = await chain<Receipt | null>("eth_getTransactionReceipt", hash);
  if (receipt === null) {
    throw new Error(`Transaction ${quote(hash)} is not mined on this chain. If it is on another, pass { provider }.`);
  }
  const count = BigInt(await chain<string>("eth_getBlockTransactionCountByNumber", receipt.blockNumber));
  if (count !== 1n) {
    throw new Error(`The transaction is one of ${count} in its block, so its own effect on a balance cannot be read.`);
  }
  const before = await readBalance(chain, address, toQuantity(BigInt(receipt.blockNumber) - 1n));
  const after = await readBalance(chain, address, receipt.blockNumber);
  const isFeeIgnored = !includeFee && receipt.from.toLowerCase() === address;
  const feeRpc = isFeeIgnored ? BigInt(receipt.gasUsed) * BigInt(receipt.effectiveGasPrice) : 0n;
  // On a chain that does not scale, the EVM counts the fee in RPC units too.
  const feeInEvm = before.evm === before.rpc ? feeRpc : feeRpc / RPC_PER_TINYXCN;
  return { rpc: after.rpc - before.rpc + feeRpc, evm: after.evm - before.evm + feeInEvm };
}

export function agreesWith({ rpc, evm }: BalanceViews, expectedRpc: bigint): boolean {
  return rpc === expectedRpc && evm * RPC_PER_TINYXCN === expectedRpc;
}

function factorHint({ rpc, evm }: BalanceViews, expectedRpc: bigint): string | undefined {
  if (rpc === 0n) return undefined;
  if (rpc === evm) {
    return "The EVM's figure is exactly 10^10 times what Goliath's would be: this chain does not count tinyxcn.";
  }
  if (rpc * RPC_PER_TINYXCN === expectedRpc) {
    return "That is exactly 10^10 times less than expected: tinyxcn was sent as an RPC value, or the expectation was scaled up twice.";
  }
  if (rpc === expectedRpc * RPC_PER_TINYXCN) {
    return "That is exactly 10^10 times more than expected: an 18-decimal amount was used as tinyxcn, or the expectation was scaled down twice.";
  }
  return undefined;
}

/** Both figures, and a line about the factor of 10^10 when that is the whole difference. */
export function describeMismatch(actual: BalanceViews, expectedRpc: bigint): string {
  const lines = [
    `  over RPC:   ${actual.rpc} (${formatAmount(actual.rpc, XCN_RPC_DECIMALS)} XCN)`,
    `  in the EVM: ${actual.evm} (${formatAmount(actual.evm, XCN_EVM_DECIMALS)} XCN)`,
    factorHint(actual, expectedRpc),
  ];
  return lines.filter((line) => line !== undefined).join("\n");
}
