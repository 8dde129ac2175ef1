import { ValidationError } from "../amounts/errors";
import { formatAmount } from "../amounts/format";
import { XCN_RPC_DECIMALS } from "../amounts/units";
import { CREDIT_METHOD } from "../simulator/development";
import { toQuantity } from "../simulator/json-rpc";
import { addressOf, type AnyAccount, chainOf, type ChainOptions } from "./chain-access";
import { toSignedRpcAmount, type XcnAmount } from "./xcn-amount";

/**
 * Adds to a balance on a simulated Goliath from outside the EVM, as a native transfer can on the real one: there is no
 * transaction, and no `receive()` runs.
 *
 * @example await creditXcn(vault, "2.5");
 */
export async function creditXcn(account: AnyAccount, amount: XcnAmount, options: ChainOptions = {}): Promise<void> {
  const amountRpc = toSignedRpcAmount(amount);
  if (amountRpc < 0n) {
    throw new ValidationError(
      `Cannot credit ${formatAmount(amountRpc, XCN_RPC_DECIMALS)} XCN: it is negative`,
      "INVALID_AMOUNT",
    );
  }
  await chainOf(options, account)(CREDIT_METHOD, await addressOf(account), toQuantity(amountRpc));
}
