import { toQuantity, ZeroAddress } from "ethers";

import { type Hex, ValidationError } from "../../amounts";
import { readAllowance, readBalance } from "../accounts";
import { APPROVAL_GAS } from "../gas-budgets";
import { readGasPrice } from "../gas-price";
import { onceCaughtUp, type Position, type Sender } from "./sender";

export interface Funds {
  /** Of the token that is sent, which may be the coin. */
  balance: bigint;
  coinRpc: bigint;
  /** The bridge's. Zero for the coin. */
  allowance: bigint;
}

/**
 * While the account has a transaction in play, this reads at the position's block: behind one URL the next call may reach
 * a node that is further behind, or further on.
 */
export function readFunds(sender: Sender, token: Hex, { afterBlock }: Position): Promise<Funds> {
  const { rpc, address, chain } = sender;
  return onceCaughtUp(sender, async (mayLag) => {
    const block = mayLag || sender.memory.unsettled.length > 0 ? toQuantity(afterBlock) : "latest";
    const coinRpc = await readBalance(rpc, ZeroAddress as Hex, address, block);
    if (token === ZeroAddress) return { balance: coinRpc, coinRpc, allowance: 0n };
    const [balance, allowance] = await Promise.all([
      readBalance(rpc, token, address, block),
      readAllowance(rpc, token, address, chain.bridge, block),
    ]);
    return { balance, coinRpc, allowance };
  });
}

export function demand(account: Hex, asset: string, balance: bigint, needed: bigint, purpose = ""): void {
  if (balance >= needed) return;
  const message = `${account} has ${balance} base units of ${asset}, and needs ${needed}${purpose}`;
  throw new ValidationError(message, "INSUFFICIENT_BALANCE", { balance: String(balance), needed: String(needed) });
}

/** What is left to do, in gas: the approvals use theirs, and the transfer must be able to offer its whole limit. */
export interface Outlay {
  approvals: number;
  gasLimit: bigint;
  valueRpc: bigint;
}

/** Refuses the first of several prompts if the account could not pay for the last, which is the transfer itself. */
export async function checkGasMoney(
  sender: Sender,
  coinRpc: bigint,
  { approvals, gasLimit, valueRpc }: Outlay,
): Promise<void> {
  const { address, kind, wallet, rpc, chain } = sender;
  // Someone else may pay a contract's gas. With no coin at all, either someone does or the approval fails for free.
  if (!wallet.holdsKey && (kind === "contract" || coinRpc === 0n)) return;
  const { currentRpc, offerRpc } = await readGasPrice(rpc, chain.kind);
  const gasRpc = BigInt(approvals) * APPROVAL_GAS * currentRpc + gasLimit * offerRpc;
  const purpose = ` with the gas of ${approvals > 0 ? "the approval and " : ""}the transfer`;
  demand(address, "the chain's coin", coinRpc, valueRpc + gasRpc, purpose);
}
