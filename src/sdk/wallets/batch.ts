// EIP-5792: several calls behind one prompt, which all happen or none does.
import { toQuantity } from "ethers";

import type { Hex } from "../../amounts";
import type { EvmUnsignedTransaction } from "../builder/builder-types";
import { fieldOf } from "../errors";
import type { Rpc } from "../rpc";
import { askIfKnown, isHash, numberIn } from "./answers";
import { hasCode, isRejection, lacksMethod } from "./refusals";
import type { Wallet } from "./wallet-interface";

/** The key of the capabilities that hold on every chain. */
const ALL_CHAINS = 0;

/** The user will not upgrade the account, which does not say that they refuse the transfer. */
const UPGRADE_REFUSED = 5750;

/** A capability, the chain, the batch's size or its atomicity is beyond the wallet. */
const BATCH_NOT_TAKEN = [5700, 5710, 5740, 5760];

export interface BatchSupport {
  version: "2.0.0" | "1.0";
  /** The account is a key that the wallet would first have to delegate, under EIP-7702. */
  needsUpgrade: boolean;
}

export async function readBatchSupport(wallet: Wallet, chainId: number): Promise<BatchSupport | undefined> {
  if (wallet.holdsKey) return undefined;
  const answer = await askIfKnown<object>(wallet.rpc, "wallet_getCapabilities", [
    wallet.address,
    [toQuantity(chainId)],
  ]);
  const on = (id: number): unknown => Object.entries(answer ?? {}).find(([key]) => numberIn(key) === id)?.[1];
  const capability = (name: string): unknown => fieldOf(on(chainId), name) ?? fieldOf(on(ALL_CHAINS), name);

  const atomic = capability("atomic");
  const status = fieldOf(atomic, "status") ?? fieldOf(atomic, "supported");
  if (status === "supported" || status === "ready") return { version: "2.0.0", needsUpgrade: status === "ready" };
  // The first version of the standard, which some wallets still speak.
  const isLegacy = !atomic && fieldOf(capability("atomicBatch"), "supported") === true;
  return isLegacy ? { version: "1.0", needsUpgrade: false } : undefined;
}

export function sendBatch(
  wallet: Wallet,
  { version }: BatchSupport,
  batch: EvmUnsignedTransaction[],
): Promise<unknown> {
  const chainId = toQuantity(batch[0]?.chainId as number);
  // Under the first version some wallets look for the chain in the batch, and some, such as Safe's, in each call.
  const [ofEach, atomicity] = version === "1.0" ? [{ chainId }, {}] : [{}, { atomicRequired: true }];
  const calls = batch.map(({ to, data, value }) => ({ to, data, value: toQuantity(value), ...ofEach }));
  return wallet.rpc("wallet_sendCalls", [{ version, from: wallet.address, chainId, ...atomicity, calls }]);
}

/** Whether the wallet has sent nothing of a batch, and may yet send its calls one by one. */
export function refusesToBatch(error: unknown): boolean {
  if (hasCode(error, [UPGRADE_REFUSED])) return true;
  return !isRejection(error) && (hasCode(error, BATCH_NOT_TAKEN) || lacksMethod(error));
}

export interface BatchStatus {
  /** The transaction of its last call, once the whole batch is mined. */
  txHash?: Hex;
  /** The wallet has given up, and has put nothing on chain. */
  isDropped: boolean;
}

/** What the wallet says of a batch. That it succeeded is left for the chain to say. */
export async function readBatchStatus(walletRpc: Rpc, callsId: string): Promise<BatchStatus> {
  const answer = await askIfKnown(walletRpc, "wallet_getCallsStatus", [callsId]);
  const last: unknown = [fieldOf(answer, "receipts")].flat().at(-1);
  const txHash = fieldOf(last, "transactionHash");
  const said = fieldOf(answer, "status");
  const status = numberIn(said) ?? 0;
  // The receipts so far may end with the approval's. The first version of the standard has words for numbers.
  if (/^(1\d\d|pending)$/i.test(String(said))) return { isDropped: false };
  // 4xx is a failure off chain, and 5xx a revert of the whole. Under 6xx some call may have gone through.
  return { ...(isHash(txHash) && { txHash }), isDropped: !last && status >= 400 && status < 600 };
}
