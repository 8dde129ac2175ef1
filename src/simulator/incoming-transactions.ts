import { RPC_PER_TINYXCN } from "../amounts/units";
import { type Admission, fundsError, gasLimitError, gasPriceError, nonceError, TRANSFER_GAS } from "./admission";
import type { Consensus } from "./consensus";
import type { Impersonation } from "./impersonation";
import {
  type JsonObject,
  parseAddress,
  parseData,
  parseObject,
  parseOptionalQuantity,
  type Rpc,
  toQuantity,
} from "./json-rpc";
import { minedTransactionHash } from "./relay-errors";
import type { Original } from "./replays";
import { ledgerTinyxcn } from "./scale";
import type { GoliathSettings } from "./settings";
import { decodeSignedTransaction } from "./signed-transaction";

/** A transaction on its way to the EVM. */
interface Submission {
  from: string;
  to: string | undefined;
  data: string;
  nonce: bigint | undefined;
  gas: bigint;
  valueTinyxcn: bigint;
  /** The most that it will pay for gas. Absent for a development send, whose offer is not looked at. */
  offerRpc: bigint | undefined;
  hasFeeCap: boolean;
  /** Passed on for the EVM to judge. */
  otherFields: JsonObject;
  signed?: Original;
}

const isShortOfFunds = (error: unknown): boolean =>
  minedTransactionHash(error) === undefined &&
  /^(Sender doesn't have enough funds|insufficient funds for gas)/.test((error as Error).message);

/** Hands transactions to consensus in tinyxcn, at the network's gas price. Calls must not overlap. */
export class IncomingTransactions {
  constructor(
    private readonly evm: Rpc,
    private readonly settings: GoliathSettings,
    private readonly admission: Admission,
    private readonly consensus: Consensus,
    private readonly impersonation: Impersonation,
  ) {}

  /** Answers with the hash of the signed bytes. The relay does that also for a transaction that was mined and failed. */
  async sendSigned(param: unknown, throwsOnFailure: boolean): Promise<string> {
    const transaction = decodeSignedTransaction(param);
    const { hash, signedFields, type, from, to, data, nonce, gas, offerRpc } = transaction;
    const submission: Submission = {
      from,
      to,
      data,
      nonce,
      gas,
      offerRpc,
      valueTinyxcn: ledgerTinyxcn(transaction.valueRpc),
      hasFeeCap: type === 2,
      otherFields: type === 1 ? { accessList: [] } : {},
      signed: { hash, fields: signedFields },
    };
    await this.admission.check(transaction);
    await this.impersonation.borrow(from);
    try {
      return await this.submit(submission);
    } catch (error) {
      if (!throwsOnFailure && minedTransactionHash(error) !== undefined) return hash;
      throw await this.inRelayWords(error, submission);
    }
  }

  /** Throws when the transaction fails, as Hardhat does, so that tests get its reason and stack trace. */
  async sendUnsigned(param: unknown): Promise<string> {
    const { from, to, data, input, nonce, gas, value, gasPrice, maxFeePerGas, maxPriorityFeePerGas, ...otherFields } =
      parseObject(param, "The transaction");
    const { defaultGas, strict } = this.settings;
    const valueRpc = parseOptionalQuantity(value, "value") ?? 0n;
    const offerRpc = parseOptionalQuantity(maxFeePerGas, "maxFeePerGas") ?? parseOptionalQuantity(gasPrice, "gasPrice");
    const submission: Submission = {
      from: parseAddress(from, "from"),
      to: to == null ? undefined : parseAddress(to, "to"),
      data: parseData(input ?? data),
      nonce: parseOptionalQuantity(nonce, "nonce"),
      gas: parseOptionalQuantity(gas, "gas") ?? defaultGas,
      valueTinyxcn: ledgerTinyxcn(valueRpc),
      offerRpc: strict ? offerRpc : undefined,
      hasFeeCap: gasPrice == null || maxFeePerGas != null || maxPriorityFeePerGas != null,
      otherFields,
    };
    await this.impersonation.giveBack(submission.from);

    for (;;) {
      try {
        if (strict) await this.admitUnsigned(submission, valueRpc);
        return await this.submit(submission);
      } catch (error) {
        // The default limit ties up 7.35 XCN. A sender who has less, and never chose it, gets what it can pay for.
        const mayShrink = submission.gas === defaultGas && isShortOfFunds(error);
        const lowerGas = mayShrink ? await this.affordableGas(submission) : 0n;
        if (lowerGas < TRANSFER_GAS || lowerGas >= submission.gas) throw await this.inRelayWords(error, submission);
        submission.gas = lowerGas;
      }
    }
  }

  private admitUnsigned(submission: Submission, valueRpc: bigint): Promise<void> {
    const { chainId, accessList } = submission.otherFields;
    return this.admission.check({
      ...submission,
      valueRpc,
      chainId: parseOptionalQuantity(chainId, "chainId"),
      hasAccessList: Array.isArray(accessList) && accessList.length > 0,
    });
  }

  private submit(submission: Submission): Promise<string> {
    return this.submitAt(this.settings.gasPriceTinyxcn, submission).catch(async (error: unknown) => {
      if (!/is too low for the next block, which has a baseFeePerGas/.test((error as Error).message)) throw error;
      // A test has raised the base fee above the network's price, so the base fee is the price of this block.
      const { baseFeePerGas } = await this.evm<{ baseFeePerGas: string }>("eth_getBlockByNumber", "pending", false);
      const { offerRpc } = submission;
      const baseFeeRpc = BigInt(baseFeePerGas) * RPC_PER_TINYXCN;
      if (offerRpc !== undefined && offerRpc < baseFeeRpc) throw gasPriceError(offerRpc, baseFeeRpc);
      return this.submitAt(BigInt(baseFeePerGas), submission);
    });
  }

  private submitAt(priceTinyxcn: bigint, submission: Submission): Promise<string> {
    const { from, to, data, nonce, gas, valueTinyxcn, hasFeeCap, otherFields, signed } = submission;
    const price = toQuantity(priceTinyxcn);
    // Every field is written out: an object of one fixed shape is measurably quicker than one made by spreading.
    const transaction = {
      from,
      to,
      data,
      gas: toQuantity(gas),
      value: toQuantity(valueTinyxcn),
      nonce: nonce === undefined ? undefined : toQuantity(nonce),
      gasPrice: hasFeeCap ? undefined : price,
      maxFeePerGas: hasFeeCap ? price : undefined,
      maxPriorityFeePerGas: hasFeeCap ? price : undefined,
      ...otherFields,
    };
    return this.consensus.execute(transaction, signed);
  }

  private async balanceTinyxcn(address: string): Promise<bigint> {
    return BigInt(await this.evm<string>("eth_getBalance", address, "latest"));
  }

  private async affordableGas({ from, valueTinyxcn, offerRpc = 0n }: Submission): Promise<bigint> {
    const priceRpc = this.settings.gasPriceTinyxcn * RPC_PER_TINYXCN;
    const coveredRpc = offerRpc > priceRpc ? offerRpc : priceRpc;
    return coveredRpc === 0n ? 0n : (((await this.balanceTinyxcn(from)) - valueTinyxcn) * RPC_PER_TINYXCN) / coveredRpc;
  }

  /** The EVM's refusals quote tinyxcn, in words that client libraries do not all recognise. */
  private async inRelayWords(error: unknown, { from, nonce, gas, valueTinyxcn }: Submission): Promise<unknown> {
    if (minedTransactionHash(error) !== undefined || "relayMessage" in (error as Error)) return error;
    if (isShortOfFunds(error)) {
      const haveRpc = (await this.balanceTinyxcn(from)) * RPC_PER_TINYXCN;
      return fundsError(from, haveRpc, (gas * this.settings.gasPriceTinyxcn + valueTinyxcn) * RPC_PER_TINYXCN);
    }
    const { message } = error as Error;
    if (nonce !== undefined && /^(Nonce too (low|high)|Transaction nonce too low)/.test(message)) {
      return nonceError(from, nonce, BigInt(await this.evm<string>("eth_getTransactionCount", from, "pending")));
    }
    const neededGas = /^Transaction requires at least (\d+) gas/.exec(message)?.[1];
    return neededGas === undefined ? error : gasLimitError(gas, BigInt(neededGas), "this transaction");
  }
}
