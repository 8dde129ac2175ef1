import { ValidationError } from "../amounts";
import { type ApiClient, createApiClient } from "./api/create-api-client";
import { type BridgeConfig, connect } from "./connection";
import type { Network } from "./deployment";
import type { TransferTicket } from "./following/ticket";
import type { ListedRoute, MaxAmountQuery, QuoteQuery, RouteQuery, TransferQuote } from "./form/form-types";
import { getMaxAmount } from "./form/max-amount";
import { getQuote } from "./form/quote";
import { getRoute, getRoutes } from "./form/routes";
import { checkedDeployment } from "./network";
import { resume, send, transfer } from "./transfer/transfer";
import type { Resumable, ResumeOptions, ResumeResult, SendOptions, TransferResult } from "./transfer/transfer-types";
import { validateTransfer } from "./validation/validate-transfer";
import type { ChainChoice, TransferInput, TransferRoute, ValidatedTransfer } from "./validation/validation-types";

export interface Bridge {
  readonly network: Network;
  /** @throws ValidationError `UNSUPPORTED_OPERATION` if neither the network nor `apiUrl` names an API. */
  readonly api: ApiClient;

  /** Every token between every two of the network's chains, or only those between the chains that are named. */
  getRoutes(chains?: ChainChoice): Promise<ListedRoute[]>;

  /** A token's id, decimals, fees and limits: what a form needs before it has an amount. */
  getRoute(query: RouteQuery): Promise<TransferRoute>;

  /**
   * The fee, what arrives, the gas and the time to arrive. It needs no account.
   *
   * @throws ValidationError for an amount that the bridge would refuse.
   */
  getQuote(query: QuoteQuery): Promise<TransferQuote>;

  /** The most that an account can send now, with gas set aside. Zero if that is under the route's minimum. */
  getMaxAmount(query: MaxAmountQuery): Promise<bigint>;

  /**
   * Refuses whatever the bridge would refuse now, and says what will arrive. For `"mainnet"` and `"testnet"` it
   * reads nothing, and so has no warnings.
   * The sender's balance and allowance are not looked at.
   *
   * @throws ValidationError
   */
  validateTransfer(params: TransferInput): Promise<ValidatedTransfer>;

  /** Validates, approves if needed, and resolves once the wallet has taken the transfer. Keep the ticket for `resume`. */
  send(options: SendOptions): Promise<TransferTicket>;

  /** Follows a transfer that was sent, from any page or process, and resolves once the recipient has been paid. */
  resume(ticket: Resumable, options?: ResumeOptions): Promise<ResumeResult>;

  /** `send`, and then `resume`. */
  transfer(options: SendOptions): Promise<TransferResult>;
}

/**
 * The bridge of one network. Creating it contacts nothing, and it holds nothing that needs closing.
 *
 * @example
 * const bridge = createBridge({ network: "mainnet" });
 * await bridge.transfer({ signer, token: `eth:${usdc}`, amount: 100_000_000n, recipient: `goliath:${account}` });
 */
export function createBridge(config: BridgeConfig): Bridge {
  const { network } = connect(config);
  const apiUrl = config.apiUrl ?? checkedDeployment(network).api;
  const api = apiUrl === undefined ? undefined : createApiClient(apiUrl);

  function needApi(): ApiClient {
    if (api) return api;
    throw new ValidationError("This network names no REST API: pass apiUrl to createBridge", "UNSUPPORTED_OPERATION");
  }

  return {
    network,
    get api() {
      return needApi();
    },
    getRoutes: (chains) => getRoutes(connect(config), chains),
    getRoute: (query) => getRoute(connect(config), query),
    getQuote: (query) => getQuote(config, api, query),
    getMaxAmount: (query) => getMaxAmount(connect(config), query),
    validateTransfer: (params) => validateTransfer(config, params),
    send: async (options) => send({ config, api: needApi() }, options),
    resume: async (ticket, options) => resume({ config, api: needApi() }, ticket, options),
    transfer: async (options) => transfer({ config, api: needApi() }, options),
  };
}
