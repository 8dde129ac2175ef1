import { randomBytes, uuidV4 } from "ethers";

import { isSameAddress } from "../../amounts";
import type { ApiClient } from "../api/create-api-client";
import { isTransient } from "../api/request";
import { pauseAfter, retrying } from "../api/retry";
import type { EvmUnsignedTransaction } from "../builder/builder-types";
import { ApiError, TransferError } from "../errors";
import { intentDomain, XCN_WITHDRAW_INTENT_TYPES, type XcnWithdrawIntent } from "../intent";
import { checkedAddress } from "../network";
import type { Order } from "../validation/order";
import { abortable } from "../waiting";
import type { Sender } from "./sender";
import { rethrowTyped } from "./wallet-errors";

const INTENT_LIFETIME_SECONDS = 30 * 60;
const RETRIES = 5;
const CONFLICT = 409;

/** A registered intent, and the plain transfer that it will pay. */
export interface OpenIntent {
  intentId: string;
  transaction: EvmUnsignedTransaction;
}

export interface IntentRequest {
  api: ApiClient;
  isPublic: boolean;
  order: Order;
  amountRpc: bigint;
}

/** Has the sender sign where their XCN is to go, and registers that. Nothing moves yet. */
export async function openIntent(
  sender: Sender,
  { api, isPublic, order, amountRpc }: IntentRequest,
): Promise<OpenIntent> {
  const { wallet, signal } = sender;
  const { chainId, bridge } = order.source;
  if (isPublic) await checkIntentRoutes(api, signal);

  const intent: XcnWithdrawIntent = {
    senderAddress: wallet.address,
    recipientAddress: order.recipient,
    amountAtomic: String(amountRpc),
    idempotencyKey: uuidV4(randomBytes(16)),
    deadline: (await currentSeconds(sender)) + INTENT_LIFETIME_SECONDS,
    nonce: String(Date.now()),
  };
  await sender.checkWallet();
  const signing = wallet.sign({
    domain: intentDomain(chainId),
    types: XCN_WITHDRAW_INTENT_TYPES,
    primaryType: "XcnWithdrawIntent",
    message: { ...intent },
  });
  const signed = await abortable(signing, signal).catch(rethrowTyped);
  const signature = sender.kind === "contract" ? signed : withUsualV(signed);
  const register = (): ReturnType<ApiClient["registerIntent"]> =>
    api.registerIntent({ ...intent, signature }, { signal });
  const { intentId, relayerWalletAddress } = await retrying(register, RETRIES, signal);

  const to = checkedAddress(relayerWalletAddress, "relayerWalletAddress");
  // This package's relayer never holds funds, so its API has no reason to name any other address.
  if (!isPublic && !isSameAddress(to, bridge)) {
    throw new TransferError(`The API asks for the XCN at ${to}, and the bridge is ${bridge}`, "DEPLOYMENT_MISMATCH");
  }
  return { intentId, transaction: { to, data: "0x", value: amountRpc, chainId } };
}

/** Some hardware wallets end a signature in 0 or 1, where servers expect 27 or 28. */
function withUsualV(signature: string): string {
  return signature.replace(
    /^(0x[\da-f]{128})0([01])$/i,
    (_whole, rs: string, v: string) => rs + (v === "0" ? "1b" : "1c"),
  );
}

/** The public server pays nothing that is not bound. To this package's relayer a bind is only a hint. */
export async function bindIntent(
  api: ApiClient,
  binding: Parameters<ApiClient["bindIntent"]>[0],
  isNeeded: boolean,
  signal: AbortSignal,
): Promise<void> {
  for (let attempt = 0; ; attempt++) {
    try {
      // The XCN has left, so even an aborted transfer gets one try.
      await api.bindIntent(binding, attempt === 0 ? {} : { signal });
      return;
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      // A conflict means that an earlier try got through.
      if (error.details.status === CONFLICT) return;
      // A hint still decides between intents that name different recipients, so it is worth a few tries.
      if (!isNeeded && (attempt >= RETRIES || !isTransient(error))) return;
      // A refusal is retried too, since the server may not have seen the transaction yet.
      if (attempt >= RETRIES && !isTransient(error)) throw error;
      await pauseAfter(attempt, error, signal);
    }
  }
}

/** A server that registered the intent but could not bind it would leave the XCN in its wallet. */
async function checkIntentRoutes(api: ApiClient, signal: AbortSignal): Promise<void> {
  const { endpoints } = await retrying(() => api.getServiceIndex({ signal }), RETRIES, signal);
  if (endpoints.xcnWithdrawIntent && endpoints.xcnWithdrawBindOrigin) return;
  throw new TransferError("The API does not offer XCN withdrawals, so nothing was sent", "BRIDGE_UNHEALTHY");
}

/** A deadline is judged by block time, which a development chain may have moved ahead of the clock. */
async function currentSeconds({ rpc }: Sender): Promise<number> {
  const block = await rpc<{ timestamp: string }>("eth_getBlockByNumber", ["latest", false]);
  return Math.max(Math.floor(Date.now() / 1000), Number(block?.timestamp ?? 0));
}
