export { BRIDGE_TOKEN_FACTORY_ABI, bridgedTokenAbi, bridgeLockAbi, bridgeMintAbi, ERC20_ABI } from "./abis.generated";
export type {
  ApiErrorCode,
  Attestation,
  Backing,
  ChainBacking,
  ChainHealth,
  ChainOverview,
  Halt,
  LatestOperations,
  Overview,
  RouteLimit,
  TokenBacking,
  Direction,
  DirectionLimits,
  FeeQuote,
  Health,
  IntentBinding,
  IntentReceipt,
  Limits,
  Operation,
  OperationHistory,
  OperationStatus,
  ServiceIndex,
  Settlement,
  TokenAttestation,
} from "./api-types";
export {
  type ApiClient,
  createApiClient,
  type FeeQuoteQuery,
  type HistoryQuery,
  type OperationQuery,
  type SearchQuery,
} from "./api/create-api-client";
export type { RequestOptions } from "./api/request";
export type { CompletionOptions } from "./api/wait-for-completion";
export {
  ATTESTATION_TYPES,
  attestationDomain,
  joinSignatures,
  type TokenMetadata,
  type TransferPayload,
} from "./attestation";
export { createEvmBuilder } from "./builder/create-evm-builder";
export type {
  EvmBuilder,
  EvmBuilderConfig,
  EvmUnsignedTransaction,
  TransferPayloadLike,
} from "./builder/builder-types";
export {
  type AddEthereumChainParameter,
  type ChainDefinition,
  goliath,
  goliathTestnet,
  toAddEthereumChainParameter,
  toViemChains,
  type ViemChains,
} from "./chain-definitions";
export { ChainKind, type ChainName, type ChainPrefix } from "./chains";
export type { BridgeConfig } from "./connection";
export { parseContractError } from "./contract-errors";
export { type Bridge, createBridge } from "./create-bridge";
export { type ChainDeployment, type Deployment, type Network, PUBLIC_MAINNET, PUBLIC_TESTNET } from "./deployment";
export { ApiError, ContractError, RpcError, TransferError, type TransferErrorCode } from "./errors";
export {
  type DepositEvent,
  type EvmInitTransferEvent,
  getInitTransferTopic,
  type LogEntry,
  parseDepositEvent,
  parseInitTransferEvent,
  parseTransferForwardedEvents,
  parseWithdrawEvent,
  type TransferForwardedEvent,
  type WithdrawEvent,
} from "./events";
export type { TransferTicket } from "./following/ticket";
export type { ListedRoute, MaxAmountQuery, QuoteQuery, RouteQuery, TransferQuote } from "./form/form-types";
export { intentDomain, XCN_WITHDRAW_INTENT_TYPES, type XcnWithdrawIntent } from "./intent";
export { type ChainAddress, parsePrefixedAddress, type PrefixedAddress, toPrefixedAddress } from "./prefixed-address";
export * from "./proofs";
export type {
  Resumable,
  ResumeOptions,
  ResumeResult,
  SendOptions,
  TransferOptions,
  TransferProgress,
  TransferResult,
  TransferSigner,
} from "./transfer/transfer-types";
export type {
  BaseUnits,
  ChainChoice,
  TransferInput,
  TransferParams,
  TransferRoute,
  TransferWarning,
  ValidatedTransfer,
  WarningCode,
} from "./validation/validation-types";
export type { WaitOptions } from "./waiting";
