export { applyBps, applySlippage, BPS_DENOMINATOR, percentToBps } from "./basis-points";
export {
  getMinimumTransferableAmount,
  normalizeAmount,
  validateTransferAmount,
  verifyTransferAmount,
} from "./decimals";
export { BridgeError, type ErrorDetails, ValidationError, type ValidationErrorCode } from "./errors";
export { applyFeeRule, type FeeBreakdown, type FeeRule, getMinimumAmount } from "./fee-rule";
export { formatAmount, removeTrailingZeros } from "./format";
export { type Hex, isSameAddress, padHexToBytes, toChecksumAddress } from "./hex";
export { type IntegerLike, MAX_UINT128, MAX_UINT256, toAmount } from "./integers";
export { parseAmount } from "./parse";
export { RPC_PER_TINYXCN, XCN_EVM_DECIMALS, XCN_RPC_DECIMALS } from "./units";
export {
  asRpcAmount,
  asTinyxcn,
  formatRpcAmount,
  formatTinyxcn,
  parseTinyxcn,
  parseXcnForRpc,
  type RpcAmount,
  type RpcAmountLike,
  rpcAmountToTinyxcn,
  rpcAmountToTinyxcnExact,
  type Tinyxcn,
  type TinyxcnLike,
  tinyxcnToRpcAmount,
} from "./xcn";
