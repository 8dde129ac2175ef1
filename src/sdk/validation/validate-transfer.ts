import type { FeeBreakdown, Hex } from "../../amounts";
import { type BridgeConfig, connect, type Connection } from "../connection";
import { isReserved, readTransferRoute } from "./bridge-reader";
import { toTransferParams } from "./input";
import { type Lane, type Order, parseOrder, reservedRecipient, type SentOrder } from "./order";
import { priceOrder, toValidatedTransfer } from "./price";
import { pricePublicOrder, publicRoute } from "./public-bridge";
import type { TransferInput, TransferRoute, ValidatedTransfer } from "./validation-types";
import { findWarnings } from "./warnings";

export async function findRoute(connection: Connection, lane: Lane, token: Hex): Promise<TransferRoute> {
  return connection.isPublic ? publicRoute(lane, token) : readTransferRoute(connection, lane, token);
}

/** Refuses what the source's bridge would refuse. The result has no warnings yet. */
export async function validateOrder(
  connection: Connection,
  order: SentOrder,
): Promise<{ route: TransferRoute; validated: ValidatedTransfer }> {
  const { recipient } = order;
  const route = await findRoute(connection, order, order.token);
  if (!connection.isPublic && (await isReserved(connection, order, recipient))) throw reservedRecipient(recipient);
  return { route, validated: toValidatedTransfer(order, route, priceOn(connection, order, route)) };
}

export function priceOn({ isPublic }: Connection, order: Order, route: TransferRoute): FeeBreakdown {
  return isPublic ? pricePublicOrder(order, route) : priceOrder(order, route);
}

export async function validateTransfer(config: BridgeConfig, input: TransferInput): Promise<ValidatedTransfer> {
  const connection = connect(config);
  const order = parseOrder(config.network, toTransferParams(config.network, input));
  const { route, validated } = await validateOrder(connection, order);
  // For the public bridge this works offline.
  if (connection.isPublic) return validated;
  return {
    ...validated,
    warnings: await findWarnings(config, { ...order, route, outputAmount: validated.outputAmount }),
  };
}
