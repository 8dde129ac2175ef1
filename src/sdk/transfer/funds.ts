import { toQuantity, ZeroAddress } from "ethers";

import { type Hex, ValidationError } from "../../amounts";
import { readAllowance, readBalance } from "../accounts";
import { APPROVAL_GAS, TOKEN_TRANSFER_GAS } from "../gas-budgets";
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

/** Refuses an approval after which the account could not pay for the transfer itself. */
export async function checkGasMoney(
  sender: Sender,
  coinRpc: bigint,
  valueRpc: bigint,
  approvals: number,
): Promise<void> {
  const { address, kind, wallet, rpc, chain } = sender;
  // Someone else may pay a contract's gas. With no coin at all, either someone does or the approval fails for free.
  if (!wallet.holdsKey && (kind === "contract" || coinRpc === 0n)) return;
  const { currentRpc, offerRpc } = await readGasPrice(rpc, chain.kind);
  const gasRpc = BigInt(approvals) * APPROVAL_GAS * currentRpc + TOKEN_TRANSFER_GAS * offerRpc;
  demand(address, "the chain's coin", coinRpc, valueRpc + gasRpc, " to pay the gas of the approval and the transfer");
}
