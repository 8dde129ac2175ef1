import { ZeroAddress } from "ethers";

import { ChainKind } from "../chains";
import { checkWholeTinyxcn, type Order } from "../validation/order";
import { pricePublicOrder, publicRoute } from "../validation/public-bridge";
import { type Call, unsupported } from "./encode";

/** The short form that carries an order to one of this package's bridges, which refuses for itself what is amiss. */
export function shortForm({ source, dest, token, amount, recipient }: Order): Call {
  const isDeposit = source.kind === ChainKind.Eth;
  if (token === ZeroAddress) {
    checkWholeTinyxcn(source, amount, "amount");
    return { method: isDeposit ? "depositNative" : "withdrawNative", args: [recipient], valueRpc: amount };
  }
  return isDeposit
    ? { method: "deposit", args: [token, amount, recipient] }
    : { method: "burn", args: [token, amount, recipient, dest.chainId] };
}

/** The same for the public bridge, whose contracts may take what its relayer will not pay: dust, or too little. */
export function publicShortForm(order: Order): Call {
  if (order.source.kind === ChainKind.Goliath && order.token === ZeroAddress) {
    throw unsupported("The public bridge takes native XCN only after a signed intent. Use createBridge().transfer()");
  }
  const { gross } = pricePublicOrder(order, publicRoute(order, order.token));
  return shortForm({ ...order, amount: gross });
}
