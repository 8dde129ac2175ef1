import { ZeroAddress } from "ethers";

import { BridgeError, type Hex, ValidationError } from "../../amounts";
import { quote } from "../../amounts/errors";
import type { ApiClient } from "../api/create-api-client";
import { createEvmBuilder } from "../builder/create-evm-builder";
import { ChainKind } from "../chains";
import { type BridgeConfig, connect, type Connection } from "../connection";
import { amend, printable, TransferError } from "../errors";
import { parseDepositEvent, parseWithdrawEvent } from "../events";
import { chainOf } from "../network";
import { parsePrefixedAddress, toPrefixedAddress } from "../prefixed-address";
import { type Order, parseOrder, type SentOrder } from "../validation/order";
import { validateOrder } from "../validation/validate-transfer";
import type { ValidatedTransfer } from "../validation/validation-types";
import { abortable, withDeadline } from "../waiting";
import { inAccountOrder } from "./account-queue";
import { checkBalances, ensureAllowance } from "./funds";
import { checkApi, checkWallet } from "./same-deployment";
import { confirm, type Receipt, send, type Sender } from "./send-and-confirm";
import type { TransferOptions, TransferProgress, TransferResult } from "./transfer-types";
import { openWallet } from "./wallet";
import { rethrowTyped } from "./wallet-errors";
import { openIntent } from "./withdraw-by-intent";

/** A transfer that has passed every check that costs nothing. */
interface Plan {
  connection: Connection;
  api: ApiClient;
  sender: Sender;
  order: SentOrder;
  validated: ValidatedTransfer;
  isByIntent: boolean;
  approval: TransferOptions["approval"];
}

/** What has left so far, which every later error must carry. */
interface Trail {
  originTxHash?: Hex;
  intentId?: string;
}

type Report = (progress: TransferProgress) => void;

export async function transfer(
  config: BridgeConfig,
  api: ApiClient,
  options: TransferOptions,
): Promise<TransferResult> {
  const trail: Trail = {};
  const report: Report = (progress) => options.onProgress?.(progress);
  try {
    return await withDeadline(options, async (signal) => {
      const plan = await prepare(config, api, options, signal);
      const { order, validated } = plan;
      report({ step: "validated", validated });

      const account = `${order.source.chainId}:${order.sender}`;
      const receipt = await inAccountOrder(account, signal, () => depart(plan, trail, report));
      const originTxHash = (trail.originTxHash = receipt.transactionHash);
      const transferId = plan.isByIntent && plan.connection.isPublic ? undefined : transferIdOf(order, receipt);
      report({ step: "mined", originTxHash, transferId });

      // By hash, because a reorg can give the transfer another nonce, and so another id.
      const operation = await api.waitForCompletion(
        { originTxHash },
        {
          signal,
          timeoutMs: Infinity,
          onUpdate: (update) =>
            report({ step: update.status === "COMPLETED" ? "completed" : "relaying", operation: update }),
        },
      );
      return { validated, originTxHash, transferId, operation };
    });
  } catch (error) {
    throw withTrail(error, trail);
  }
}

async function prepare(
  config: BridgeConfig,
  api: ApiClient,
  options: TransferOptions,
  signal: AbortSignal,
): Promise<Plan> {
  const { signer, approval = "exact" } = options;
  if (approval !== "exact" && approval !== "max") {
    throw new ValidationError(`Invalid approval ${quote(approval)}: expected "exact" or "max"`, "INVALID_ARGUMENT");
  }
  const connection = connect(config, signal);
  const source = chainOf(connection.network, parsePrefixedAddress(options.token, "token").chain);
  const rpc = connection.rpc(source);
  const account = options.sender === undefined ? undefined : parsePrefixedAddress(options.sender, "sender").address;
  // Without the signal, which must not cut a broadcast short.
  const opening = openWallet(signer, source, connect(config).rpc(source), account);
  const wallet = await abortable(opening, signal).catch(rethrowTyped);

  const sender = options.sender ?? toPrefixedAddress(source.kind, wallet.address);
  const order = parseOrder(connection.network, { ...options, sender });
  const validated = await validateOrder(connection, order);
  const isByIntent = choosesIntent(connection, order, options);

  await checkApi(connection, api, order, signal);
  await abortable(checkWallet(wallet.rpc, rpc, source, signal), signal).catch(rethrowTyped);
  return { connection, api, sender: { wallet, rpc, signal }, order, validated, isByIntent, approval };
}

/** This package's BridgeMint takes the recipient in the call, which needs no signature and no database. */
function choosesIntent({ isPublic }: Connection, order: Order, { useIntent }: TransferOptions): boolean {
  if (order.source.kind !== ChainKind.Goliath || order.token !== ZeroAddress) return false;
  if (isPublic || !useIntent) return isPublic;
  if (order.via) {
    const message = `A withdrawal by intent goes to ethereum. Leave useIntent out to send to ${order.dest.name}`;
    throw new ValidationError(message, "UNSUPPORTED_OPERATION");
  }
  if (order.fee === undefined && order.nativeFee === 0n && order.message === "") return true;
  throw new ValidationError("A withdrawal by intent carries no fee, nativeFee or message", "UNSUPPORTED_OPERATION");
}

/** Approves or signs as needed, sends, and waits until the transfer is mined. */
async function depart(plan: Plan, trail: Trail, report: Report): Promise<Receipt> {
  const { connection, api, sender, order, validated, approval } = plan;
  const builder = createEvmBuilder({ network: connection.network, chain: order.source.kind });
  const gross = order.amount - validated.dust;
  await checkBalances(sender, order, gross);
  if (order.token !== ZeroAddress) {
    await ensureAllowance(sender, { builder, token: order.token, needed: gross, approval, report });
  }

  if (plan.isByIntent) report({ step: "signing" });
  const { isPublic } = connection;
  const intent = plan.isByIntent ? await openIntent(sender, { api, isPublic, order, amountRpc: gross }) : undefined;
  if (intent) trail.intentId = intent.intentId;

  report({ step: "sending" });
  const sent = await send(sender, intent?.transaction ?? builder.buildTransfer(validated));
  trail.originTxHash = sent.hash;
  try {
    report({ step: "sent", originTxHash: sent.hash });
  } finally {
    // Even if the caller's handler threw: the public server pays nothing that is not bound.
    await intent?.bind(sent.hash);
  }
  return confirm(sender, sent);
}

function transferIdOf({ source }: Order, { logs }: Receipt): Hex {
  return source.kind === ChainKind.Eth
    ? parseDepositEvent(logs, source.bridge).depositId
    : parseWithdrawEvent(logs, source.bridge).withdrawId;
}

/** Marks an error that came after the funds left, so that nobody takes it for a reason to send again. */
function withTrail(cause: unknown, trail: Trail): unknown {
  if (cause instanceof BridgeError && cause.details.mayHaveBeenSent) return amend(cause, { ...trail });
  if (!trail.originTxHash) return cause;
  // Anything else was thrown by the caller's `onProgress`.
  const error =
    cause instanceof BridgeError
      ? cause
      : new TransferError(`Stopped by ${printable(String(cause))}`, "ABORTED", {}, { cause });
  // A transaction that reverted or was cancelled moved nothing.
  if ("revertedTxHash" in error.details || error.code === "TRANSACTION_REPLACED") return error;
  return amend(error, { ...trail }, `It was sent in transaction ${trail.originTxHash}`);
}
