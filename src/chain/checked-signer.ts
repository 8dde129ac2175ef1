import {
  AbstractSigner,
  copyRequest,
  getAddress,
  Signature,
  type Signer,
  Transaction,
  type TransactionLike,
  type TransactionRequest,
  type TypedDataDomain,
  type TypedDataField,
  verifyTypedData,
} from "ethers";

import { BridgeError, messageOf } from "../amounts/errors";
import { printable } from "../sdk/errors";
import { abortable, withDeadline } from "../sdk/waiting";

/** A signature that is this late is given up, so that a signer which hangs cannot stop its loop for good. */
const PATIENCE_MS = 60_000;

/** A library's message may quote the URL that it called, with its API key. */
const ANY_URL = /\b[a-z][a-z\d+.-]*:\/\/[^\s"']+/gi;

const NAMED_FIELDS = [
  "chainId",
  "type",
  "to",
  "nonce",
  "value",
  "gasLimit",
  "gasPrice",
  "maxFeePerGas",
  "maxPriorityFeePerGas",
] as const;

/** A key outside this process gave no signature, or a wrong one. The message holds no secret. */
export class SignerError extends BridgeError<"SIGNER_FAILED"> {
  override name = "SignerError";

  constructor(message: string) {
    // The fault is set so that nobody takes a signer's words for a node's or a contract's.
    super(message, "SIGNER_FAILED", { fault: "no-answer" });
  }
}

/** Something that can tell, without signing, whether it could sign. */
export interface Probed {
  /** Rejects with the reason if not. Without `chainId` it answers for every chain. */
  probe?(chainId?: number): Promise<void>;
}

/** What holds a key: an ethers `Signer`, or only as much of one as is used. */
export type KeyHolder = Pick<Signer, "getAddress" | "signTransaction" | "signTypedData"> & Probed;

/** How a signed transaction differs from the one that was asked for. The hash covers every field. */
function differenceOf(signed: Transaction, wanted: Transaction): string | undefined {
  if (signed.unsignedHash === wanted.unsignedHash) return undefined;
  const field = NAMED_FIELDS.find((name) => signed[name] !== wanted[name]);
  return field ? `${field} is ${signed[field]}, not ${wanted[field]}` : "data or access list was changed";
}

/** Stands before a key that is held elsewhere, and passes on only that key's signature of exactly what was asked. */
export class CheckedSigner extends AbstractSigner<null> implements Probed {
  /** @param label The setting that names the key, for errors. */
  constructor(
    private readonly label: string,
    private readonly holder: KeyHolder,
  ) {
    super(null);
  }

  getAddress(): Promise<string> {
    return this.ask(async () => getAddress(await this.holder.getAddress()));
  }

  probe(chainId?: number): Promise<void> {
    return this.ask(async () => this.holder.probe?.(chainId));
  }

  /** The request must be complete: nothing is filled in. */
  signTransaction(request: TransactionRequest): Promise<string> {
    const wanted = Transaction.from({ ...copyRequest(request), from: undefined } as TransactionLike);
    return this.ask(async () => {
      const signed = Transaction.from(await this.holder.signTransaction(request));
      const difference = differenceOf(signed, wanted);
      if (difference !== undefined) throw new Error(`it signed another transaction, whose ${difference}`);
      await this.checkSigner(signed.from);
      return signed.serialized;
    });
  }

  signTypedData(domain: TypedDataDomain, types: Record<string, TypedDataField[]>, value: object): Promise<string> {
    return this.ask(async () => {
      // A hardware module may give either of the two forms of a signature, and the contracts take one.
      const signature = Signature.from(await this.holder.signTypedData(domain, types, value)).getCanonical();
      await this.checkSigner(verifyTypedData(domain, types, value, signature));
      return signature.serialized;
    });
  }

  signMessage(): never {
    throw new SignerError(`${this.label} signs only transactions and typed data`);
  }

  connect(): never {
    throw new SignerError(`${this.label} only signs, and takes no provider`);
  }

  private async checkSigner(signer: string | null): Promise<void> {
    const address = getAddress(await this.holder.getAddress());
    if (signer !== address) throw new Error(`its answer is not ${address}'s signature of what was asked`);
  }

  private async ask<Answer>(question: () => Promise<Answer>): Promise<Answer> {
    try {
      return await withDeadline({ timeoutMs: PATIENCE_MS }, (deadline) => abortable(question(), deadline));
    } catch (error) {
      throw new SignerError(`The signer of ${this.label}: ${printable(messageOf(error).replace(ANY_URL, "***"))}`);
    }
  }
}
