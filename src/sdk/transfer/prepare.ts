import { ZeroAddress } from "ethers";

import { ValidationError } from "../../amounts";
import { quote } from "../../amounts/errors";
import { readAccountKind } from "../accounts";
import type { ApiClient } from "../api/create-api-client";
import { ChainKind } from "../chains";
import { type BridgeConfig, connect, type Connection } from "../connection";
import { chainOf } from "../network";
import { addressOn, sourceChainOf, toTransferParams } from "../validation/input";
import { type Order, parseOrder, type SentOrder } from "../validation/order";
import { validateOrder } from "../validation/validate-transfer";
import type { ValidatedTransfer } from "../validation/validation-types";
import { findWarnings } from "../validation/warnings";
import { abortable } from "../waiting";
import { type BatchSupport, readBatchSupport } from "../wallets/batch";
import { checkAccount, checkChain, offerSwitch } from "../wallets/check-wallet";
import { openWallet } from "../wallets/open-wallet";
import { AccountMemory } from "./account-memory";
import { checkApi, checkWalletNode } from "./same-deployment";
import type { Sender } from "./sender";
import type { SendOptions } from "./transfer-types";
import { rethrowTyped } from "./wallet-errors";

/** A transfer that has passed every check that costs nothing. */
export interface Plan extends Pick<SendOptions, "approval" | "isGasSponsored"> {
  api: ApiClient;
  sender: Sender;
  order: SentOrder;
  validated: ValidatedTransfer;
  isByIntent: boolean;
  /** Set if the wallet can batch, and the caller lets it. */
  batching?: BatchSupport;
}

export async function prepare(
  config: BridgeConfig,
  api: ApiClient,
  options: SendOptions,
  signal: AbortSignal,
): Promise<Plan> {
  const connection = connect(config, signal);
  const { network } = connection;
  const chain = chainOf(network, sourceChainOf(options));
  const { signer, approval = "exact", isGasSponsored } = options;
  if (approval !== "exact" && approval !== "max") {
    throw new ValidationError(`Invalid approval ${quote(approval)}: expected "exact" or "max"`, "INVALID_ARGUMENT");
  }
  const ofWallet = <Result>(work: Promise<Result>): Promise<Result> => abortable(work, signal).catch(rethrowTyped);

  const account = options.sender === undefined ? undefined : addressOn(chain, options.sender, "sender");
  const wallet = await ofWallet(openWallet(signer, chain, connection.rpcWithoutSignal(chain), account));
  const { address } = wallet;
  const order = parseOrder(network, toTransferParams(network, { ...options, sender: address }));
  const { route, validated } = await validateOrder(connection, order);
  const isByIntent = choosesIntent(connection, order, options);
  await checkApi(connection, api, order, signal);

  // The chain id comes first for its clearer error, and last because it is what changes most easily.
  const checkWallet = async (): Promise<void> => {
    await checkChain(wallet, chain);
    if (!options.trustWalletNode) await checkWalletNode(connection, chain, wallet.rpc, signal);
    await Promise.all([checkAccount(wallet), checkChain(wallet, chain)]);
  };
  await ofWallet(checkAccount(wallet, true));
  // Only here: a user who leaves the chain between two prompts has chosen to.
  if (options.switchChain !== false) await ofWallet(offerSwitch(wallet, chain, signal));
  await ofWallet(checkWallet());

  const rpc = connection.rpc(chain);
  const [kindOnChain, support] = await Promise.all([
    readAccountKind(rpc, address),
    ofWallet(readBatchSupport(wallet, chain.chainId)),
  ]);
  // A smart account looks like a key until it is deployed. Its signer may say what it is, and a key cannot batch as it is.
  const kind = kindOnChain === "key" && wallet.isContract ? "contract" : kindOnChain;
  const isRecipientSmart = order.recipient === address && (kind === "contract" || support?.needsUpgrade === false);
  const outlook = { ...order, route, outputAmount: validated.outputAmount, isRecipientSmart };
  const memory = AccountMemory.of(connection.rpcUrl(chain), address);
  return {
    api,
    sender: {
      address,
      kind,
      wallet,
      chain,
      connection,
      rpc,
      memory,
      signal,
      checkWallet: () => ofWallet(checkWallet()),
    },
    order,
    validated: { ...validated, warnings: await findWarnings(config, outlook, signal) },
    isByIntent,
    approval,
    isGasSponsored,
    batching: options.batch === false ? undefined : support,
  };
}

/** This package's BridgeMint takes the recipient in the call, which needs no signature and no database. */
function choosesIntent({ isPublic }: Connection, order: Order, { useIntent }: SendOptions): boolean {
  if (order.source.kind !== ChainKind.Goliath || order.token !== ZeroAddress) return false;
  if (isPublic || !useIntent) return isPublic;
  if (order.via) {
    const message = `A withdrawal by intent goes to ethereum. Leave useIntent out to send to ${order.dest.name}`;
    throw new ValidationError(message, "UNSUPPORTED_OPERATION");
  }
  if (order.fee === undefined && order.nativeFee === 0n && order.message === "") return true;
  throw new ValidationError("A withdrawal by intent carries no fee, nativeFee or message", "UNSUPPORTED_OPERATION");
}
