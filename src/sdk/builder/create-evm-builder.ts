import { ZeroAddress } from "ethers";

import { type Hex, isSameAddress, MAX_UINT256, toAmount, ValidationError } from "../../amounts";
import { NEW_ACCOUNT_BUDGET } from "../../amounts/goliath-facts";
import { ChainKind } from "../chains";
import { chainOf, checkedAddress, isPublicBridge } from "../network";
import { toPrefixedAddress } from "../prefixed-address";
import {
  checkRecipient,
  checkWholeTinyxcn,
  laneOf,
  type Order,
  parseOrder,
  toPositiveAmount,
} from "../validation/order";
import type { ValidatedTransfer } from "../validation/validation-types";
import type { EvmBuilder, EvmBuilderConfig, EvmUnsignedTransaction } from "./builder-types";
import { type Call, checkedErc20, encode, unsupported } from "./encode";
import { publicShortForm, shortForm } from "./short-form";

/** Goliath's estimates leave out the creation of a recipient's account. The rest covers many signatures, and a hold. */
const XCN_PAYOUT_GAS = NEW_ACCOUNT_BUDGET + 650_000n;

/**
 * A builder of unsigned transactions for the bridge on one chain.
 *
 * @example
 * const evm = createEvmBuilder({ network: "mainnet", chain: ChainKind.Eth });
 * await signer.sendTransaction(evm.buildTransfer(validated));
 */
export function createEvmBuilder({ network, chain: kind }: EvmBuilderConfig): EvmBuilder {
  const chain = chainOf(network, kind);
  const isPublic = isPublicBridge(network);
  const isHome = kind === ChainKind.Eth;

  function needHome(method: string, mustBeHome: boolean): void {
    if (isHome === mustBeHome) return;
    throw unsupported(`The bridge on ${chain.name} has no ${method}: that is ${isHome ? "away from" : "on"} ethereum`);
  }

  function needOwnContracts(method: string): void {
    if (isPublic) throw unsupported(`The public bridge has no ${method}. It has deposit, depositNative and burn`);
  }

  function orderOf(validated: Omit<ValidatedTransfer, "warnings">): Order {
    if (!validated?.params) {
      throw new ValidationError("Expected what validateTransfer resolves to. Is an await missing?", "INVALID_ARGUMENT");
    }
    const order = parseOrder(network, validated.params);
    if (order.source.kind !== kind || !isSameAddress(validated.contractAddress, chain.bridge)) {
      const message = `The transfer was validated for another bridge than ${chain.bridge} on ${chain.name}`;
      throw new ValidationError(`${message}: it starts on ${order.source.name}`, "INVALID_CHAIN");
    }
    // The bridge leaves a token's dust with the sender, but the coin's must not be sent at all.
    const unsent = order.via && order.token === ZeroAddress ? toAmount(validated.dust, "dust") : 0n;
    return { ...order, amount: order.amount - unsent };
  }

  function buildShortForm(token: Hex, amount: bigint, to: string): EvmUnsignedTransaction {
    const lane = laneOf(network, kind, isHome ? ChainKind.Goliath : ChainKind.Eth);
    const recipient = checkedAddress(to, "recipient");
    checkRecipient(lane, recipient);
    const order = { ...lane, token, amount: toPositiveAmount(amount), recipient, nativeFee: 0n, message: "" };
    return encode(chain, isPublic ? publicShortForm(order) : shortForm(order));
  }

  function buildApproval(token: string, amount: bigint): EvmUnsignedTransaction {
    const to = checkedErc20(token, "It needs no approval");
    return encode(chain, { method: "approve", args: [chain.bridge, toAmount(amount)], to });
  }

  return {
    chainId: chain.chainId,
    bridgeAddress: chain.bridge,
    buildApproval,
    buildMaxApproval: (token) => buildApproval(token, MAX_UINT256),
    buildTransfer(validated) {
      const order = orderOf(validated);
      return encode(chain, isPublic ? publicShortForm(order) : generalForm(order));
    },
    buildFinalization(payload, signature) {
      needOwnContracts("finTransfer");
      const transaction = encode(chain, { method: "finTransfer", args: [signature, payload] });
      const paysXcn = kind === ChainKind.Goliath && isSameAddress(payload.tokenAddress, ZeroAddress);
      return paysXcn ? { ...transaction, gas: XCN_PAYOUT_GAS, gasLimit: XCN_PAYOUT_GAS } : transaction;
    },
    buildLogMetadata(token) {
      needOwnContracts("logMetadata");
      needHome("logMetadata", true);
      return encode(chain, { method: "logMetadata", args: [checkedAddress(token, "token")] });
    },
    buildDeployToken(signature, metadata) {
      needOwnContracts("deployToken");
      needHome("deployToken", false);
      return encode(chain, { method: "deployToken", args: [signature, metadata] });
    },
    buildDeposit(token, amount, recipient) {
      needHome("deposit", true);
      return buildShortForm(checkedErc20(token, "Use buildDepositNative"), amount, recipient);
    },
    buildDepositNative(amountWei, recipient) {
      needHome("depositNative", true);
      return buildShortForm(ZeroAddress as Hex, amountWei, recipient);
    },
    buildBurn(token, amount, recipient) {
      needHome("burn", false);
      return buildShortForm(checkedErc20(token, "Use buildWithdrawNative"), amount, recipient);
    },
    buildWithdrawNative(amountRpc, recipient) {
      needHome("withdrawNative", false);
      return buildShortForm(ZeroAddress as Hex, amountRpc, recipient);
    },
  };
}

function generalForm({ source, dest, token, amount, fee = 0n, nativeFee, recipient, message }: Order): Call {
  const valueRpc = token === ZeroAddress ? amount + nativeFee : nativeFee;
  checkWholeTinyxcn(source, valueRpc, "amount");
  const args = [token, amount, fee, nativeFee, toPrefixedAddress(dest.kind, recipient), message];
  return { method: "initTransfer", args, valueRpc };
}
