// The public Goliath bridge publishes no getter for its terms, so they are taken from its documentation.
import {
  applyFeeRule,
  type FeeBreakdown,
  getMinimumAmount,
  type Hex,
  MAX_UINT128,
  parseAmount,
  RPC_PER_TINYXCN,
  ValidationError,
} from "../../amounts";
import { ChainKind } from "../chains";
import { toPrefixedAddress } from "../prefixed-address";
import type { Lane, Order } from "./order";
import { wrongFee } from "./price";
import { findToken, unlistedToken } from "./tokens";
import type { TransferRoute } from "./validation-types";

const WITHDRAWAL_FEE_BPS = 25;

/** The minimums are those of withdrawals, in whole tokens. Deposits are free and have none. */
const TOKENS = [
  { symbol: "ETH", decimals: 18, step: 1n, minFee: "0.003", minAmount: "0.01" },
  { symbol: "USDC", decimals: 6, step: 1n, minFee: "5", minAmount: "10" },
  { symbol: "XCN", decimals: 18, step: RPC_PER_TINYXCN, minFee: "1000", minAmount: "5000" },
];

export function publicRoute(lane: Lane, token: Hex): TransferRoute {
  const terms = TOKENS.find(({ symbol }) => findToken(lane.source, symbol) === token);
  if (!terms) throw unlistedToken(lane, token);
  const { symbol, decimals, step } = terms;
  const feeRule =
    lane.source.kind === ChainKind.Eth
      ? { feeBps: 0, minFee: 0n, minAmount: 0n, step }
      : {
          feeBps: WITHDRAWAL_FEE_BPS,
          minFee: parseAmount(terms.minFee, decimals),
          minAmount: parseAmount(terms.minAmount, decimals),
          step,
        };
  return {
    token: toPrefixedAddress(lane.source.kind, token),
    bridgedToken: toPrefixedAddress(lane.dest.kind, findToken(lane.dest, symbol)),
    decimals,
    destDecimals: decimals,
    feeRule,
    minAmount: getMinimumAmount(feeRule),
    capacity: MAX_UINT128,
    isOpen: true,
    isPaused: false,
  };
}

/** Splits an order as the public bridge would, and refuses what its short forms cannot carry. */
export function pricePublicOrder(order: Order, { feeRule }: TransferRoute): FeeBreakdown {
  if (order.message !== "") throw new ValidationError("The public bridge carries no message", "INVALID_MEMO");
  if (order.nativeFee !== 0n) throw new ValidationError("The public bridge takes no nativeFee", "INVALID_AMOUNT");
  const { gross, dust } = applyFeeRule(order.amount, feeRule);
  // Its fee is kept off chain, and is not rounded to whole tinyxcn.
  const { fee, net } = applyFeeRule(gross, { ...feeRule, step: 1n });
  if (order.fee !== undefined && order.fee !== fee) throw wrongFee(order.fee, fee);
  return { gross, fee, net, dust };
}
