import { ValidationError } from "../amounts";
import { type ApiClient, createApiClient } from "./api/create-api-client";
import type { ChainKind } from "./chains";
import { type BridgeConfig, connect } from "./connection";
import type { Network } from "./deployment";
import { checkedDeployment } from "./network";
import { transfer } from "./transfer/transfer";
import type { TransferOptions, TransferResult } from "./transfer/transfer-types";
import { laneOf, parseOrder } from "./validation/order";
import { findToken } from "./validation/tokens";
import { findRoute, validateOrder } from "./validation/validate-transfer";
import type { TransferParams, TransferRoute, ValidatedTransfer } from "./validation/validation-types";

export interface RouteQuery {
  /** A symbol such as `USDC`, or a plain address on the source chain. */
  token: string;
  sourceChain: ChainKind;
  destChain: ChainKind;
}

export interface Bridge {
  readonly network: Network;
  /** @throws ValidationError `UNSUPPORTED_OPERATION` if neither the network nor `apiUrl` names an API. */
  readonly api: ApiClient;

  /** A token's id, decimals, fees and limits: what a form needs before it has an amount. */
  getRoute(query: RouteQuery): Promise<TransferRoute>;

  /**
   * Refuses whatever the bridge would refuse now, and says what will arrive. It reads the source's bridge, all
   * three for a transfer by way of Ethereum, and nothing for `"mainnet"` and `"testnet"`.
   * The sender's balance and allowance are not looked at.
   *
   * @throws ValidationError
   */
  validateTransfer(params: TransferParams): Promise<ValidatedTransfer>;

  /** Validates, approves if needed, sends, and resolves once the recipient has been paid. */
  transfer(options: TransferOptions): Promise<TransferResult>;
}

/**
 * The bridge of one network. Creating it contacts nothing, and it holds nothing that needs closing.
 *
 * @example
 * const bridge = createBridge({ network: "mainnet" });
 * await bridge.transfer({ signer, token: `eth:${usdc}`, amount: 100_000_000n, recipient: `goliath:${account}` });
 */
export function createBridge(config: BridgeConfig): Bridge {
  const connection = connect(config);
  const { network } = connection;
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
    async getRoute({ token, sourceChain, destChain }) {
      const lane = laneOf(network, sourceChain, destChain);
      return findRoute(connection, lane, findToken(lane.source, token));
    },
    validateTransfer: async (params) => validateOrder(connection, parseOrder(network, params)),
    transfer: async (options) => transfer(config, needApi(), options),
  };
}
