import { Admission } from "./admission";
import { getBlockReceipts } from "./block-receipts";
import { toClientView } from "./client-view";
import { ErrorCode, rpcError } from "./errors";
import { Impersonation } from "./impersonation";
import { isObject, parseAddress, parseQuantity, toQuantity, type Rpc } from "./json-rpc";
import { checkLogRange } from "./log-range";
import { Replays } from "./replays";
import { ledgerTinyxcn, toRpcQuantity } from "./scale";
import type { GoliathSettings } from "./settings";
import { estimateGas, toEvmCall, toEvmOverrides } from "./simulation";
import { Submitter } from "./submitter";
import { Turns } from "./turns";

/** Adds to a balance from outside the EVM: `[address, amount]`, with the amount in RPC units. */
export const CREDIT_METHOD = "goliath_creditAccount";

const UNSUPPORTED_METHODS = new Set([
  "eth_blobBaseFee",
  "eth_coinbase",
  "eth_createAccessList",
  "eth_getProof",
  "eth_newPendingTransactionFilter",
  "eth_signTransaction",
  "eth_simulateV1",
]);

/** Methods whose parameters need nothing, and whose results hold native value or transaction hashes. */
const HISTORY_METHODS = new Set([
  "eth_getBlockByHash",
  "eth_getBlockByNumber",
  "eth_getFilterChanges",
  "eth_getFilterLogs",
  "eth_getTransactionByBlockHashAndIndex",
  "eth_getTransactionByBlockNumberAndIndex",
  "eth_pendingTransactions",
]);

/** Hardhat's code for an unknown method is the one that the relay uses for a time range. */
function asRelayError(error: Error & { code?: unknown }): never {
  throw error.code === ErrorCode.timeRangeTooLong ? rpcError("unsupported", error.message) : error;
}

interface FeeHistory {
  baseFeePerGas?: string[];
  reward?: string[][];
}

/** Goliath's JSON-RPC relay, in front of an EVM whose whole ledger is in tinyxcn. */
export class Relay {
  private readonly replays = new Replays();
  private readonly admission: Admission;
  private readonly impersonation: Impersonation;
  private readonly submitter: Submitter;
  /** Each write is several requests of the EVM with bookkeeping in between, so they must not overlap. */
  private readonly writes = new Turns();

  constructor(
    private readonly evm: Rpc,
    private readonly settings: GoliathSettings,
  ) {
    this.admission = new Admission(evm, settings);
    this.impersonation = new Impersonation(evm);
    this.submitter = new Submitter(evm, settings, this.admission, this.replays, this.impersonation);
  }

  /** Answers one request. `isRemote` says that it came over HTTP or WebSocket. */
  handle(method: string, params: unknown[], isRemote: boolean): Promise<unknown> {
    const { evm, settings } = this;
    const [first, ...rest] = params;
    switch (method) {
      case "eth_call":
        if (rest.length > 1) rest[1] = toEvmOverrides(rest[1]);
        return evm(method, toEvmCall(first, settings), ...rest);
      case "debug_traceCall":
        return evm(method, toEvmCall(first, settings), ...rest);
      case "eth_estimateGas":
        return estimateGas(evm, this.admission, toEvmCall(first, settings), rest);

      case "eth_sendRawTransaction":
        return this.writes.take(() => this.submitter.sendSigned(first));
      case "eth_sendTransaction":
        return this.writes.take(() => this.submitter.sendUnsigned(first));

      case "eth_getBalance":
        return evm<string>(method, ...params).then(toRpcQuantity);
      case "eth_gasPrice":
      case "eth_maxPriorityFeePerGas":
        return Promise.resolve(toRpcQuantity(settings.gasPriceTinyxcn));
      case "eth_feeHistory":
        return this.feeHistory(params);

      case "eth_getTransactionByHash":
      case "eth_getTransactionReceipt":
        return this.read(this.withInnerHash(method, params));
      case "debug_traceTransaction":
        return this.withInnerHash(method, params);
      case "eth_getBlockReceipts":
        return this.read(getBlockReceipts(evm, first));
      case "eth_getLogs":
        return this.getLogs(params, isRemote || settings.strict);
    }
    if (UNSUPPORTED_METHODS.has(method) || (method === "eth_sign" && settings.strict)) {
      throw rpcError("unsupported", `Unsupported JSON-RPC method: Goliath's relay has no ${method}`);
    }
    if (HISTORY_METHODS.has(method)) return this.read(evm(method, ...params));
    return this.handleDevelopment(method, params) ?? evm(method, ...params).catch(asRelayError);
  }

  /** Puts something from the EVM's history in the client's terms. */
  async read(pending: Promise<unknown>): Promise<unknown> {
    const result = await pending;
    // It may show a replay whose hash the write that made it has yet to record.
    await this.writes.ended();
    return toClientView(result, this.replays);
  }

  private handleDevelopment(method: string, params: unknown[]): Promise<unknown> | undefined {
    const { evm, replays, impersonation } = this;
    const [first, second] = params;
    const inTinyxcn = (param: unknown, name: string): bigint => ledgerTinyxcn(parseQuantity(param, name));
    switch (method) {
      case "hardhat_setBalance":
        return this.edit(() => evm(method, first, toQuantity(inTinyxcn(second, "The balance"))));
      case CREDIT_METHOD:
        return this.writes.take(() => this.credit(parseAddress(first, "The account"), inTinyxcn(second, "The amount")));
      case "hardhat_setNextBlockBaseFeePerGas":
      case "hardhat_setMinGasPrice":
        return evm(method, toQuantity(inTinyxcn(first, "The price")));
      case "hardhat_setCode":
      case "hardhat_setNonce":
      case "evm_setAutomine":
        return this.edit(() => evm(method, ...params));
      case "evm_mine":
      case "hardhat_mine":
        return this.writes.take(async () => {
          const result = await evm(method, ...params);
          // A block that is over half full would raise the EVM's base fee for good.
          await evm("hardhat_setNextBlockBaseFeePerGas", "0x0");
          return result;
        });
      case "hardhat_impersonateAccount":
        return this.writes.take(() => impersonation.start(parseAddress(first, "The account")));
      case "hardhat_stopImpersonatingAccount":
        return this.writes.take(() => impersonation.stop(parseAddress(first, "The account")));
      case "hardhat_dropTransaction":
        return this.writes.take(() => evm(method, replays.toInner(first)));
      case "evm_snapshot":
        return this.writes.take(async () => {
          const id = await evm<string>(method, ...params);
          replays.snapshot(BigInt(id));
          return id;
        });
      case "evm_revert":
        return this.edit(async () => {
          const isReverted = await evm<boolean>(method, ...params);
          if (isReverted) replays.revert(BigInt(first as string));
          return isReverted;
        });
      case "hardhat_reset":
        return this.edit(() => this.reset(params));
      default:
        return undefined;
    }
  }

  /** A write that changes what no transaction could. */
  private edit(action: () => Promise<unknown>): Promise<unknown> {
    return this.writes.take(() => action().finally(() => this.admission.forget()));
  }

  private async withInnerHash(method: string, [hash, ...rest]: unknown[]): Promise<unknown> {
    await this.writes.ended();
    return this.evm(method, this.replays.toInner(hash), ...rest);
  }

  private async getLogs(params: unknown[], isLimited: boolean): Promise<unknown> {
    if (isLimited) await checkLogRange(this.evm, params[0]);
    return this.read(this.evm("eth_getLogs", ...params));
  }

  private async feeHistory(params: unknown[]): Promise<FeeHistory> {
    const history = await this.evm<FeeHistory>("eth_feeHistory", ...params);
    const priceRpc = toRpcQuantity(this.settings.gasPriceTinyxcn);
    return {
      ...history,
      baseFeePerGas: history.baseFeePerGas?.map((fee) => toRpcQuantity(fee)),
      // Also for an empty block, whose reward of zero would lead a wallet to offer too little.
      ...(history.reward && { reward: history.reward.map((percentiles) => percentiles.map(() => priceRpc)) }),
    };
  }

  private async credit(address: string, amountTinyxcn: bigint): Promise<unknown> {
    const balanceTinyxcn = BigInt(await this.evm<string>("eth_getBalance", address, "latest"));
    return this.evm("hardhat_setBalance", address, toQuantity(balanceTinyxcn + amountTinyxcn));
  }

  private async reset(params: unknown[]): Promise<unknown> {
    if (isObject(params[0]) && params[0].forking != null) {
      throw rpcError(
        "unsupported",
        "The simulated Goliath cannot fork: forked balances would be 10^10 times too large",
      );
    }
    const result = await this.evm("hardhat_reset", ...params);
    this.replays.clear();
    this.impersonation.clear();
    return result;
  }
}
