import type {
  Attestation,
  Direction,
  FeeQuote,
  Health,
  IntentBinding,
  IntentReceipt,
  LatestOperations,
  Limits,
  Operation,
  OperationHistory,
  OperationStatus,
  Overview,
  ServiceIndex,
  TokenAttestation,
} from "../api-types";
import type { ChainName } from "../chains";
import type { XcnWithdrawIntent } from "../intent";
import { createRequester, type RequestOptions } from "./request";
import { type CompletionOptions, waitForCompletion } from "./wait-for-completion";

/** Names one transfer. `logIndex` picks among several in one transaction. */
export type OperationQuery =
  { originTxHash: string; logIndex?: number } | { depositId: string } | { withdrawId: string };

/** The transfers that an address sent or received, or those that one transaction started. */
export type HistoryQuery = ({ address: string } | { originTxHash: string }) & {
  limit?: number;
  offset?: number;
  status?: OperationStatus;
  direction?: Direction;
};

export interface SearchQuery {
  /** An address, the hash of a transaction on any chain, a transfer's id or an `operationId`. */
  q: string;
  limit?: number;
  offset?: number;
}

export interface FeeQuoteQuery {
  /** A symbol, such as `USDC`. */
  token: string;
  /** In whole tokens, as a person would type it. */
  amount: string;
  direction: Direction;
}

/** The bridge's REST API. A refusal or a failure to answer rejects with an `ApiError`. */
export interface ApiClient {
  getServiceIndex(options?: RequestOptions): Promise<ServiceIndex>;
  /** Resolves also when the service is unhealthy. */
  getHealth(options?: RequestOptions): Promise<Health>;
  getLimits(options?: RequestOptions): Promise<Limits>;
  getFeeQuote(query: FeeQuoteQuery, options?: RequestOptions): Promise<FeeQuote>;
  getStatus(query: OperationQuery, options?: RequestOptions): Promise<Operation>;
  getHistory(query: HistoryQuery, options?: RequestOptions): Promise<OperationHistory>;
  /** Health, pauses, halts and backing. The public server lacks this and the next two. */
  getOverview(options?: RequestOptions): Promise<Overview>;
  getLatest(query?: { limit?: number }, options?: RequestOptions): Promise<LatestOperations>;
  search(query: SearchQuery, options?: RequestOptions): Promise<OperationHistory>;
  /** What `buildFinalization` needs. The public server lacks it. */
  getAttestation(query: OperationQuery, options?: RequestOptions): Promise<Attestation>;
  /** What `buildDeployToken` needs on `chain`, after `logMetadata` in `txHash`. The public server lacks it. */
  getTokenAttestation(query: { txHash: string; chain: ChainName }, options?: RequestOptions): Promise<TokenAttestation>;
  registerIntent(intent: XcnWithdrawIntent & { signature: string }, options?: RequestOptions): Promise<IntentReceipt>;
  bindIntent(binding: IntentBinding & { senderAddress: string }, options?: RequestOptions): Promise<IntentBinding>;
  /**
   * Polls until the transfer has arrived, through 404, 429, 5xx and lost connections.
   *
   * @throws TransferError `OPERATION_FAILED`, `OPERATION_EXPIRED`, `TIMEOUT` or `ABORTED`.
   */
  waitForCompletion(query: OperationQuery, options?: CompletionOptions): Promise<Operation>;
}

/** @example const api = createApiClient("https://bridge.goliath.net/api/v1"); */
export function createApiClient(baseUrl: string): ApiClient {
  const request = createRequester(baseUrl);
  const client: ApiClient = {
    getServiceIndex: (options) => request({ ...options, path: "../../", expects: "endpoints" }),
    getHealth: (options) => request({ ...options, path: "health", expects: "chains" }),
    getLimits: (options) => request({ ...options, path: "bridge/limits", expects: "goliathToEthereum" }),
    getFeeQuote: (query, options) => request({ ...options, path: "bridge/fee-quote", query, expects: "feeAmount" }),
    getStatus: (query, options) => request({ ...options, path: "bridge/status", query, expects: "status" }),
    getHistory: (query, options) => request({ ...options, path: "bridge/history", query, expects: "operations" }),
    getOverview: (options) => request({ ...options, path: "bridge/overview", expects: "halts" }),
    getLatest: (query, options) => request({ ...options, path: "bridge/latest", query, expects: "operations" }),
    search: (query, options) => request({ ...options, path: "bridge/search", query, expects: "operations" }),
    getAttestation: (query, options) => request({ ...options, path: "bridge/attestation", query, expects: "payload" }),
    getTokenAttestation: (query, options) =>
      request({ ...options, path: "bridge/token-attestation", query, expects: "metadata" }),
    registerIntent: (body, options) =>
      request({ ...options, path: "bridge/xcn-withdraw-intent", body, expects: "intentId" }),
    bindIntent: (body, options) =>
      request({ ...options, path: "bridge/xcn-withdraw-intent/bind-origin", body, expects: "intentId" }),
    waitForCompletion: (query, options = {}) =>
      waitForCompletion((signal) => client.getStatus(query, { signal }), options),
  };
  return client;
}
