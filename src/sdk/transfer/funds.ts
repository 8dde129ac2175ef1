import { ZeroAddress } from "ethers";

import { type Hex, MAX_UINT256, ValidationError } from "../../amounts";
import type { EvmBuilder } from "../builder/builder-types";
import { RpcError } from "../errors";
import { tokenInterface } from "../interfaces";
import { readQuantity } from "../rpc";
import type { Order } from "../validation/order";
import { callOf, confirm, send, type Sender } from "./send-and-confirm";
import type { TransferOptions, TransferProgress } from "./transfer-types";

/** Refuses a transfer that the sender cannot pay for, before any gas is spent on an approval. */
export async function checkBalances(sender: Sender, { token, nativeFee }: Order, gross: bigint): Promise<void> {
  const { address } = sender.wallet;
  const demand = (asset: string, balance: bigint, needed: bigint): void => {
    if (balance >= needed) return;
    const message = `${address} has ${balance} base units of ${asset}, and needs ${needed}`;
    throw new ValidationError(message, "INSUFFICIENT_BALANCE", { balance: String(balance), needed: String(needed) });
  };
  const isCoin = token === ZeroAddress;
  if (!isCoin) demand(token, await readToken(sender, token, "balanceOf", [address]), gross);
  const balanceRpc = await readQuantity(sender.rpc, "eth_getBalance", address, "latest");
  demand("the chain's coin", balanceRpc, isCoin ? gross + nativeFee : nativeFee);
}

export interface AllowanceRequest extends Pick<TransferOptions, "approval"> {
  builder: EvmBuilder;
  token: Hex;
  needed: bigint;
  report: (progress: TransferProgress) => void;
}

/** Approves the bridge if its allowance is too low, and waits until that is mined. */
export async function ensureAllowance(sender: Sender, request: AllowanceRequest): Promise<void> {
  const { builder, token, needed, approval, report } = request;
  const { address } = sender.wallet;
  const allowance = await readToken(sender, token, "allowance", [address, builder.bridgeAddress]);
  if (allowance >= needed) return;

  const approve = async (amount: bigint): Promise<void> => {
    report({ step: "approving", amount });
    const { transactionHash } = await confirm(sender, await send(sender, builder.buildApproval(token, amount)));
    report({ step: "approved", amount, txHash: transactionHash });
  };
  const amount = approval === "max" ? MAX_UINT256 : needed;
  // Some tokens, USDT among them, will not change one non-zero allowance to another.
  if (allowance !== 0n && !(await wouldApprove(sender, callOf(address, builder.buildApproval(token, amount))))) {
    await approve(0n);
  }
  await approve(amount);
}

/** A token that returns nothing has agreed; one that returns false has not. */
async function wouldApprove({ rpc }: Sender, call: object): Promise<boolean> {
  try {
    return !/^0x0+$/.test((await rpc<string>("eth_call", [call, "latest"])) ?? "");
  } catch (error) {
    // Nodes word a revert in many ways, and a needless reset costs only gas.
    if (error instanceof RpcError) return false;
    throw error;
  }
}

function readToken({ rpc }: Sender, token: Hex, method: string, args: unknown[]): Promise<bigint> {
  return readQuantity(
    rpc,
    "eth_call",
    { to: token, data: tokenInterface().encodeFunctionData(method, args) },
    "latest",
  );
}
