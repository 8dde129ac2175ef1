import type { Hex } from "../../amounts";
import type { Connection } from "../connection";
import { isReserved, readTransferRoute } from "./bridge-reader";
import { type Lane, reservedRecipient, type SentOrder } from "./order";
import { priceOrder, toValidatedTransfer } from "./price";
import { pricePublicOrder, publicRoute } from "./public-bridge";
import type { TransferRoute, ValidatedTransfer } from "./validation-types";

export async function findRoute(connection: Connection, lane: Lane, token: Hex): Promise<TransferRoute> {
  return connection.isPublic ? publicRoute(lane, token) : readTransferRoute(connection, lane, token);
}

export async function validateOrder(connection: Connection, order: SentOrder): Promise<ValidatedTransfer> {
  const { recipient } = order;
  const route = await findRoute(connection, order, order.token);
  if (connection.isPublic) return toValidatedTransfer(order, route, pricePublicOrder(order, route));
  if (await isReserved(connection, order, recipient)) throw reservedRecipient(recipient);
  return toValidatedTransfer(order, route, priceOrder(order, route));
}
