import { ZeroAddress } from "ethers";

import { min } from "../../amounts/min-max";
import { readBalance } from "../accounts";
import type { Connection } from "../connection";
import { COIN_TRANSFER_GAS } from "../gas-budgets";
import { readGasPrice } from "../gas-price";
import { addressOn } from "../validation/input";
import { findRoute } from "../validation/validate-transfer";
import type { MaxAmountQuery } from "./form-types";
import { parseRouteQuery } from "./routes";

export async function getMaxAmount(connection: Connection, query: MaxAmountQuery): Promise<bigint> {
  const { lane, token } = parseRouteQuery(connection, query);
  const sender = addressOn(lane.source, query.sender, "sender");
  const rpc = connection.rpc(lane.source);
  const paysGasFromAmount = token === ZeroAddress && !query.isGasSponsored;
  const [route, balance, price] = await Promise.all([
    findRoute(connection, lane, token),
    readBalance(rpc, token, sender),
    paysGasFromAmount ? readGasPrice(rpc, lane.source.kind) : undefined,
  ]);
  const most = min(balance - COIN_TRANSFER_GAS * (price?.offerRpc ?? 0n), route.capacity);
  const whole = most - (most % route.feeRule.step);
  return route.isOpen && !route.isPaused && whole >= route.minAmount ? whole : 0n;
}
