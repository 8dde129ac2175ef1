import { ZeroAddress } from "ethers";

import { formatAmount, type Hex, normalizeAmount } from "../../amounts";
import { readAllowance } from "../accounts";
import type { ApiClient } from "../api/create-api-client";
import type { Direction } from "../api-types";
import { createEvmBuilder } from "../builder/create-evm-builder";
import { ChainKind } from "../chains";
import { type BridgeConfig, connect, type Connection } from "../connection";
import { fieldOf } from "../errors";
import { APPROVAL_GAS, COIN_TRANSFER_GAS, TOKEN_TRANSFER_GAS } from "../gas-budgets";
import { withoutGasMargin } from "../gas-margin";
import { readQuantity } from "../rpc";
import { planApprovals } from "../transfer/approvals";
import { callOf } from "../transfer/prompt";
import { addressOn } from "../validation/input";
import { checkRecipient, type Order, toPositiveAmount } from "../validation/order";
import { toValidatedTransfer } from "../validation/price";
import { findRoute, priceOn } from "../validation/validate-transfer";
import type { TransferRoute, ValidatedTransfer } from "../validation/validation-types";
import { findWarnings } from "../validation/warnings";
import { withDeadline } from "../waiting";
import type { QuoteQuery, TransferQuote } from "./form-types";
import { parseRouteQuery } from "./routes";

/** The public bridge's documented waits, with half a minute for the payout: 12 confirmations, and an hour's hold. */
const USUAL_SECONDS = { deposit: 12 * 12 + 30, withdrawal: 3600 + 30 };

const API_PATIENCE_MS = 5_000;

export async function getQuote(
  config: BridgeConfig,
  api: ApiClient | undefined,
  query: QuoteQuery,
): Promise<TransferQuote> {
  const connection = connect(config);
  const { lane, token } = parseRouteQuery(connection, query);
  const sender = query.sender === undefined ? undefined : addressOn(lane.source, query.sender, "sender");
  const recipient = query.recipient === undefined ? undefined : addressOn(lane.dest, query.recipient, "recipient");
  if (recipient) checkRecipient(lane, recipient);
  const amount = toPositiveAmount(query.amount);
  const order: Order = {
    ...lane,
    token,
    amount,
    nativeFee: 0n,
    message: "",
    recipient: recipient ?? sender ?? (ZeroAddress as Hex),
  };

  const route = await findRoute(connection, lane, token);
  const price = priceOn(connection, order, route);
  const outputAmount = normalizeAmount(price.net, route.decimals, route.destDecimals);
  const validated = sender && toValidatedTransfer({ ...order, sender }, route, price);
  const [{ units, approvals }, priceRpc, estimatedSeconds, warnings] = await Promise.all([
    sender && validated ? estimateGas(connection, order, sender, validated) : usualGas(token, 1),
    readQuantity(connection.rpc(lane.source), "eth_gasPrice"),
    estimateSeconds(api, order, route),
    findWarnings(config, { ...lane, route, outputAmount, recipient }),
  ]);
  const gas = { units, costRpc: units * priceRpc, approvals };
  return { route, fee: price.fee, dust: price.dust, outputAmount, gas, estimatedSeconds, warnings };
}

type Gas = Omit<TransferQuote["gas"], "costRpc">;

function usualGas(token: Hex, approvals: number): Gas {
  if (token === ZeroAddress) return { units: withoutGasMargin(COIN_TRANSFER_GAS), approvals: 0 };
  return { units: BigInt(approvals) * APPROVAL_GAS + withoutGasMargin(TOKEN_TRANSFER_GAS), approvals };
}

/** A node can estimate only a transfer that would go through now. For any other, a form still wants a figure. */
async function estimateGas(
  connection: Connection,
  { source, token, amount }: Order,
  address: Hex,
  validated: ValidatedTransfer,
): Promise<Gas> {
  const rpc = connection.rpc(source);
  const builder = createEvmBuilder({ network: connection.network, chain: source.kind });
  if (token !== ZeroAddress) {
    const state = {
      needed: amount - validated.dust,
      allowance: await readAllowance(rpc, token, address, source.bridge),
    };
    const { length } = await planApprovals({ rpc, address }, (each) => builder.buildApproval(token, each), state);
    if (length > 0) return usualGas(token, length);
  }
  try {
    return {
      units: await readQuantity(rpc, "eth_estimateGas", callOf(address, builder.buildTransfer(validated))),
      approvals: 0,
    };
  } catch {
    return usualGas(token, 0);
  }
}

/** Only the relayer knows its confirmations and holds. Where its API does not say, the public bridge's are assumed. */
async function estimateSeconds(api: ApiClient | undefined, order: Order, route: TransferRoute): Promise<number> {
  const { source, via, dest, token, amount } = order;
  const direction = `${source.name}_TO_${dest.name}`.toUpperCase() as Direction;
  const query = { token, amount: formatAmount(amount, route.decimals), direction };
  const asking = withDeadline({ timeoutMs: API_PATIENCE_MS }, async (signal) => api?.getFeeQuote(query, { signal }));
  const seconds = fieldOf(await asking.catch(() => undefined), "estimatedSeconds");
  if (typeof seconds === "number" && seconds >= 0) return seconds;
  if (source.kind === ChainKind.Eth) return USUAL_SECONDS.deposit;
  return USUAL_SECONDS.withdrawal + (via ? USUAL_SECONDS.deposit : 0);
}
