import { ZeroAddress } from "ethers";

import { applyFeeRule, type FeeBreakdown, MAX_UINT128, normalizeAmount, ValidationError } from "../../amounts";
import { amountTooSmall } from "../../amounts/decimals";
import { invalidAmount } from "../../amounts/integers";
import { ChainKind } from "../chains";
import { toPrefixedAddress } from "../prefixed-address";
import { isForwarded, type Order, type SentOrder } from "./order";
import type { TransferRoute, ValidatedTransfer } from "./validation-types";

/** Splits an order as this package's contracts would, or refuses it as they would. */
export function priceOrder(order: Order, route: TransferRoute): FeeBreakdown {
  const { source, token, amount, fee: offeredFee } = order;
  if (route.isPaused)
    throw new ValidationError(route.obstacle ?? `The bridge on ${source.name} is paused`, "BRIDGE_PAUSED");
  if (!route.isOpen)
    throw new ValidationError(route.obstacle ?? `The route of ${route.token} is closed`, "ROUTE_CLOSED");

  const { step } = route.feeRule;
  const { gross, dust, fee: routeFee } = applyFeeRule(amount, route.feeRule);
  // A forward route's step may be a third chain's, which no wallet knows of, so there the builder leaves the dust out.
  if (token === ZeroAddress && dust !== 0n && !isForwarded(order)) {
    const message = `Invalid amount ${amount}: the coin moves in multiples of ${step}. Send ${gross}`;
    throw new ValidationError(message, "INVALID_AMOUNT", { dust: String(dust) });
  }

  const offer = offeredFee ?? routeFee;
  if (offer < routeFee) throw wrongFee(offer, routeFee);
  if (offer >= amount) throw invalidAmount(amount, `must exceed the fee of ${offer}`);
  const fee = offer - (offer % step);
  if (fee >= gross) throw amountTooSmall(amount - offer, step, "Net amount");

  // BridgeLock books what it locks, and BridgeMint checks what it takes.
  const isDeposit = source.kind === ChainKind.Eth;
  if ((isDeposit ? gross - fee : gross) > route.capacity) {
    const reason = isDeposit ? "the ledger has room for" : "no more can leave than was bridged in, which is";
    const details = { maxAmount: String(route.capacity) };
    throw new ValidationError(`Invalid amount ${amount}: ${reason} ${route.capacity}`, "INVALID_AMOUNT", details);
  }
  return { gross, fee, net: gross - fee, dust };
}

export function wrongFee(fee: bigint, routeFee: bigint): ValidationError {
  const message = `Invalid fee ${fee}: the route charges ${routeFee}. Leave fee out to pay that`;
  return new ValidationError(message, "INVALID_AMOUNT", { minFee: String(routeFee) });
}

export function toValidatedTransfer(order: SentOrder, route: TransferRoute, price: FeeBreakdown): ValidatedTransfer {
  const { source, dest, amount, nativeFee, message } = order;
  const atDestination = (units: bigint): bigint => normalizeAmount(units, route.decimals, route.destDecimals);
  const outputAmount = atDestination(price.net);
  if (outputAmount > MAX_UINT128) {
    const problem = `Amount ${amount} exceeds uint128 in the destination's ${route.destDecimals} decimals`;
    throw new ValidationError(problem, "DECIMAL_OVERFLOW");
  }
  return {
    params: {
      token: route.token,
      amount,
      fee: order.fee ?? price.fee,
      nativeFee,
      sender: toPrefixedAddress(source.kind, order.sender),
      recipient: toPrefixedAddress(dest.kind, order.recipient),
      message,
    },
    sourceChain: source.kind,
    destChain: dest.kind,
    normalizedAmount: atDestination(price.gross),
    normalizedFee: atDestination(price.fee),
    contractAddress: source.bridge,
    bridgedToken: route.bridgedToken,
    dust: price.dust,
    outputAmount,
    warnings: [],
  };
}
