import {
  type BigNumberish,
  toQuantity,
  type TransactionRequest,
  type TypedDataDomain,
  TypedDataEncoder,
  type TypedDataField,
} from "ethers";
import { z } from "zod";

import { addressField, bearerTokenField, httpUrlField } from "../files/fields";
import { fieldOf } from "../sdk/errors";
import { type Endpoint, parseEndpoint } from "../sdk/http";
import type { KeyHolder } from "./checked-signer";
import { httpTransport } from "./http-transport";

const MAX_ANSWER_BYTES = 2 ** 20;

export const chainIdKey = z.string().regex(/^[1-9]\d*$/);

const URLS = "expected an http:// or https:// URL, or one for each chain id";

export const remoteKeySchema = z.strictObject({
  signer: z
    .union([httpUrlField, z.record(chainIdKey, httpUrlField)], URLS)
    .refine((urls) => typeof urls === "string" || Object.keys(urls).length > 0, URLS),
  address: addressField,
  token: bearerTokenField.optional(),
  timeoutMs: z.int().min(10).max(60_000).default(10_000),
});

/** A key behind a JSON-RPC signer. Web3Signer signs transactions for one chain only, so each chain may have a URL. */
export type RemoteKey = z.input<typeof remoteKeySchema>;

/** The signer answered, and said no. */
class Refusal extends Error {}

function quantity(value: BigNumberish | null | undefined): string | undefined {
  return value == null ? undefined : toQuantity(value);
}

/** Asks for signatures as Web3Signer takes such requests. `CheckedSigner` checks what comes back. */
export class RemoteSigner implements KeyHolder {
  /** Web3Signer has only the first, and nodes that hold keys only the second. The one that last worked leads. */
  private typedDataMethods: [string, string] = ["eth_signTypedData", "eth_signTypedData_v4"];

  constructor(private readonly key: z.output<typeof remoteKeySchema>) {}

  getAddress(): Promise<string> {
    return Promise.resolve(this.key.address);
  }

  async probe(chainId?: number): Promise<void> {
    const { signer, address } = this.key;
    const urls = chainId === undefined && typeof signer !== "string" ? Object.values(signer) : [this.urlFor(chainId)];
    for (const url of urls) {
      const accounts = [await this.call(url, "eth_accounts", [])].flat();
      if (!accounts.some((account) => String(account).toLowerCase() === address.toLowerCase())) {
        throw new Error(`it has no key for ${address}`);
      }
    }
  }

  async signTransaction(request: TransactionRequest): Promise<string> {
    const numbers = ["chainId", "type", "nonce", "value", "gasPrice", "maxFeePerGas", "maxPriorityFeePerGas"] as const;
    const transaction = {
      ...Object.fromEntries(numbers.map((field) => [field, quantity(request[field])])),
      from: this.key.address,
      to: request.to,
      data: request.data,
      gas: quantity(request.gasLimit),
    };
    const answer = await this.call(this.urlFor(request.chainId), "eth_signTransaction", [transaction]);
    // Geth puts the bytes in an object.
    return String(fieldOf(answer, "raw") ?? answer);
  }

  async signTypedData(
    domain: TypedDataDomain,
    types: Record<string, TypedDataField[]>,
    value: object,
  ): Promise<string> {
    const payload = TypedDataEncoder.getPayload(domain, types, value) as { domain: object };
    // Web3Signer takes the data only as text, and cannot read the chain id in hex, which is how ethers writes it.
    const text = JSON.stringify({ ...payload, domain: { ...payload.domain, chainId: Number(domain.chainId) } });
    const ask = async (method: string): Promise<string> =>
      String(await this.call(this.urlFor(domain.chainId), method, [this.key.address, text]));

    const [first, second] = this.typedDataMethods;
    return ask(first).catch(async (error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      const signature = await ask(second).catch((other: Error) => {
        throw new Error(`${error.message}; ${other.message}`);
      });
      this.typedDataMethods = [second, first];
      return signature;
    });
  }

  private urlFor(chainId: BigNumberish | null | undefined): string {
    const { signer } = this.key;
    const url = typeof signer === "string" ? signer : signer[String(chainId)];
    if (url === undefined) throw new Error(`the config gives it no URL for chain ${chainId}`);
    return url;
  }

  private async call(url: string, method: string, params: unknown[]): Promise<unknown> {
    // The schema has checked the URL.
    const endpoint = parseEndpoint(url, this.key.token) as Endpoint;
    const post = httpTransport(this.key.timeoutMs);
    const { status, body } = await post(
      endpoint,
      { jsonrpc: "2.0", id: 1, method, params },
      undefined,
      MAX_ANSWER_BYTES,
    );
    const [error, result] = [fieldOf(body, "error"), fieldOf(body, "result")];
    if (error) throw new Refusal(`${method} was refused (${endpoint.redact(fieldOf(error, "message") ?? error)})`);
    if (result == null) throw new Error(`${method} got HTTP ${status}, with no result`);
    return result;
  }
}
