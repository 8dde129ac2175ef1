import { type Wallet, ZeroAddress } from "ethers";

import { BridgedToken__factory } from "../../typechain-types";
import { ValidationError } from "../amounts";
import { inTokens } from "../deployment/figures";
import type { Operation } from "../sdk/api-types";
import { createBridge } from "../sdk/create-bridge";
import { toPrefixedAddress } from "../sdk/prefixed-address";
import type { TransferProgress } from "../sdk/transfer/transfer-types";
import type { DeployedBridges } from "./deployed-bridges";
import { type PricedOrder, type Quote, showQuote } from "./pricing";

export interface SendOptions {
  recipient?: string;
  memo?: string;
  timeoutMs: number;
  noWait?: boolean;
}

export interface SentTransfer extends Quote {
  sender: string;
  recipient: string;
  originTxHash: string;
  transferId: string | undefined;
  /** Null if the command did not wait. */
  operation: Operation | null;
}

export function progressLine(operation: Operation): string {
  const { status, error, holdUntil, originConfirmations, requiredConfirmations } = operation;
  if (error !== null) return `${status}: ${error}`;
  if (status === "AWAITING_RELAY" && holdUntil !== null) return `${status}: it can be paid from ${holdUntil}`;
  return status === "CONFIRMING" ? `${status} ${originConfirmations}/${requiredConfirmations}` : status;
}

async function checkBalance({ origin, route, gross }: PricedOrder, { address }: Wallet): Promise<void> {
  const { name, provider } = origin;
  const balance = await (route.token === ZeroAddress
    ? provider.getBalance(address)
    : BridgedToken__factory.connect(route.token, provider).balanceOf(address));
  if (balance >= gross) return;
  const message = `${address} has ${inTokens(balance, route)} on ${name}, and needs ${inTokens(gross, route)}`;
  throw new ValidationError(message, "INSUFFICIENT_BALANCE");
}

/** Shows a transfer, has it confirmed if it is live, sends it and follows it. */
export async function sendTransfer(
  bridges: DeployedBridges,
  order: PricedOrder,
  options: SendOptions,
): Promise<SentTransfer> {
  const { terminal } = bridges;
  const { origin, destination, route, gross, output } = order;
  const signer = bridges.keys.wallet(origin, "user");
  const { recipient = signer.address, memo, timeoutMs, noWait } = options;
  const bridge = createBridge({ network: bridges.deployment });
  const params = {
    token: toPrefixedAddress(origin.described.kind, route.token),
    amount: gross,
    sender: toPrefixedAddress(origin.described.kind, signer.address),
    recipient: toPrefixedAddress(destination.described.kind, recipient),
    message: memo,
  };
  // Nobody is asked to confirm what would be refused.
  bridges.api();
  const { warnings } = await bridge.validateTransfer(params);
  await checkBalance(order, signer);
  const parties = Object.entries({ Sender: signer.address, Recipient: recipient, ...(memo && { Memo: memo }) });
  const summary = { ...showQuote(terminal, { ...order, warnings }, parties), sender: signer.address, recipient };
  if (!origin.isLocal) await terminal.confirm("This is a live network. Send it?");

  const leaving = new AbortController();
  let mined: Pick<SentTransfer, "originTxHash" | "transferId"> | undefined;
  const onProgress = (progress: TransferProgress): void => {
    if (progress.step === "validated" && progress.validated.outputAmount < output) {
      throw new ValidationError("The fee has just gone up, so nothing was sent. Run again", "INVALID_AMOUNT");
    }
    if (progress.step === "approving") terminal.say(`Approving ${inTokens(progress.amount, route)}`);
    if (progress.step === "sent") terminal.say(`Sent in ${progress.originTxHash}`);
    if (progress.step === "relaying") terminal.say(progressLine(progress.operation));
    if (progress.step !== "mined") return;
    mined = { originTxHash: progress.originTxHash, transferId: progress.transferId };
    terminal.say(
      `Mined. It needs nothing more from here: ${terminal.spell("bridge:status")} --wait follows it by its hash.`,
    );
    if (noWait) leaving.abort();
  };

  try {
    const options = { ...params, signer, timeoutMs, onProgress, signal: leaving.signal };
    const { originTxHash, transferId, operation } = await bridge.transfer(options);
    const arrived = inTokens(BigInt(operation.outputAmount), { ...route, decimals: route.remoteDecimals });
    terminal.say(`COMPLETED: ${arrived} arrived on ${destination.name} in ${operation.destinationTxHash}`);
    return { ...summary, originTxHash, transferId, operation };
  } catch (error) {
    if (mined === undefined || !leaving.signal.aborted) throw error;
    return { ...summary, ...mined, operation: null };
  }
}
