import { RPC_PER_TINYXCN } from "../amounts/units";
import { nonceError, type Admission } from "./admission";
import { minedTransactionHash, rpcError } from "./errors";
import type { Impersonation } from "./impersonation";
import { parseAddress, parseObject, parseOptionalQuantity, toQuantity, type JsonObject, type Rpc } from "./json-rpc";
import type { Replays } from "./replays";
import { ledgerTinyxcn } from "./scale";
import type { GoliathSettings } from "./settings";
import { decodeSignedTransaction } from "./signed-transaction";

const TRANSFER_GAS = 21_000n;

/** What decides whether the EVM takes a transaction. */
interface Terms {
  from: string;
  nonce: bigint | undefined;
  gas: bigint;
  valueTinyxcn: bigint;
}

const isShortOfFunds = (error: unknown): boolean =>
  minedTransactionHash(error) === undefined && (error as Error).message.startsWith("Sender doesn't have enough funds");

/** Hands transactions to the EVM in tinyxcn, at the network's gas price. Calls must not overlap. */
export class Submitter {
  constructor(
    private readonly evm: Rpc,
    private readonly settings: GoliathSettings,
    private readonly admission: Admission,
    private readonly replays: Replays,
    private readonly impersonation: Impersonation,
  ) {}

  /** Answers with the hash of the signed bytes, also when the transaction was mined and failed. */
  async sendSigned(param: unknown): Promise<string> {
    const transaction = decodeSignedTransaction(param);
    const { hash, signedFields, type, from, to, nonce, gas, data } = transaction;
    const terms = { from, nonce, gas, valueTinyxcn: ledgerTinyxcn(transaction.valueRpc) };
    await this.admission.check(transaction);
    await this.impersonation.borrow(from);

    const fields = { to, data, nonce: toQuantity(nonce), ...(type === 1 && { accessList: [] }) };
    let innerHash: string | undefined;
    try {
      innerHash = await this.submit(fields, terms, type === 2);
    } catch (error) {
      innerHash = minedTransactionHash(error);
      if (innerHash === undefined) throw await this.inRelayWords(error, terms);
    }
    this.replays.record(innerHash, { hash, signedFields });
    return hash;
  }

  /** Throws when the transaction fails, as Hardhat does, so that tests get its reason and stack trace. */
  async sendUnsigned(param: unknown): Promise<string> {
    const { gasPrice, maxFeePerGas, maxPriorityFeePerGas, ...fields } = parseObject(param, "The transaction");
    const { defaultGas, strict } = this.settings;
    const terms: Terms = {
      from: parseAddress(fields.from, "from"),
      nonce: parseOptionalQuantity(fields.nonce, "nonce"),
      gas: parseOptionalQuantity(fields.gas, "gas") ?? defaultGas,
      valueTinyxcn: ledgerTinyxcn(parseOptionalQuantity(fields.value, "value") ?? 0n),
    };
    const offerRpc = parseOptionalQuantity(maxFeePerGas, "maxFeePerGas") ?? parseOptionalQuantity(gasPrice, "gasPrice");
    const hasFeeCap = gasPrice == null || maxFeePerGas != null || maxPriorityFeePerGas != null;
    await this.impersonation.giveBack(terms.from);

    for (;;) {
      if (strict) await this.admitUnsigned(fields, terms, offerRpc);
      try {
        const hash = await this.submit(fields, terms, hasFeeCap);
        this.replays.record(hash, undefined);
        return hash;
      } catch (error) {
        const hash = minedTransactionHash(error);
        if (hash !== undefined) this.replays.record(hash, undefined);
        // The default limit ties up 7.35 XCN. A sender who has less, and never chose it, gets what it can pay for.
        const gas = terms.gas === defaultGas && isShortOfFunds(error) ? await this.affordableGas(terms) : 0n;
        if (gas < TRANSFER_GAS || gas >= terms.gas) throw await this.inRelayWords(error, terms);
        terms.gas = gas;
      }
    }
  }

  private admitUnsigned(fields: JsonObject, terms: Terms, offerRpc: bigint | undefined): Promise<void> {
    const data = fields.data ?? fields.input;
    return this.admission.check({
      ...terms,
      offerRpc,
      chainId: parseOptionalQuantity(fields.chainId, "chainId"),
      to: fields.to == null ? undefined : parseAddress(fields.to, "to"),
      data: typeof data === "string" ? data : "0x",
      hasAccessList: Array.isArray(fields.accessList) && fields.accessList.length > 0,
    });
  }

  private submit(fields: JsonObject, { from, gas, valueTinyxcn }: Terms, hasFeeCap: boolean): Promise<string> {
    const price = toQuantity(this.settings.gasPriceTinyxcn);
    const fee = hasFeeCap ? { maxFeePerGas: price, maxPriorityFeePerGas: price } : { gasPrice: price };
    const transaction = { ...fields, ...fee, from, gas: toQuantity(gas), value: toQuantity(valueTinyxcn) };
    return this.evm<string>("eth_sendTransaction", transaction);
  }

  private async balanceTinyxcn(address: string): Promise<bigint> {
    return BigInt(await this.evm<string>("eth_getBalance", address, "latest"));
  }

  private async affordableGas({ from, valueTinyxcn }: Terms): Promise<bigint> {
    const { gasPriceTinyxcn } = this.settings;
    return gasPriceTinyxcn === 0n ? 0n : ((await this.balanceTinyxcn(from)) - valueTinyxcn) / gasPriceTinyxcn;
  }

  /** The EVM's refusals quote tinyxcn, in words that client libraries do not all recognise. */
  private async inRelayWords(error: unknown, { from, nonce, gas, valueTinyxcn }: Terms): Promise<unknown> {
    if (minedTransactionHash(error) !== undefined) return error;
    if (isShortOfFunds(error)) {
      const haveRpc = (await this.balanceTinyxcn(from)) * RPC_PER_TINYXCN;
      const wantRpc = (gas * this.settings.gasPriceTinyxcn + valueTinyxcn) * RPC_PER_TINYXCN;
      return rpcError(
        "rejected",
        `insufficient funds for gas * price + value: ${from} has ${haveRpc}, needs ${wantRpc}`,
      );
    }
    if (nonce !== undefined && /^(Nonce too (low|high)|Transaction nonce too low)/.test((error as Error).message)) {
      return nonceError(from, nonce, BigInt(await this.evm<string>("eth_getTransactionCount", from, "pending")));
    }
    return error;
  }
}
