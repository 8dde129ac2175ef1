import { stripVTControlCharacters } from "node:util";

import { ProviderWrapper } from "hardhat/plugins";
import type { EIP1193Provider, RequestArguments } from "hardhat/types";

import { quote } from "../amounts/errors";
import { SerialQueue } from "../amounts/serial-queue";
import { formatRpcAmount, formatTinyxcn } from "../amounts/xcn";
import { type ConsoleLine, printConsoleLine } from "./hardhat2";
import { isObject, parseOptionalQuantity, rpcOf } from "./json-rpc";
import { revertData } from "./relay-errors";
import { simulatedTinyxcn } from "./scale";

const [RED, GREEN, RESET] = ["\u001b[31m", "\u001b[32m", "\u001b[0m"];

/** The EVM names each request in colour, and colours nothing else at the start of a line. */
const isHeading = ({ text }: ConsoleLine): boolean => text.startsWith(GREEN) || text.startsWith(RED);

/**
 * Rewrites the log of `hardhat node` in the client's terms. The EVM logs the requests that the relay makes of it: in
 * "ETH" that is really tinyxcn, and under the hashes of replays. This prints the client's request instead, and keeps the
 * EVM's details (contract and function names, `console.log`, revert reasons) with XCN and the wallet's hashes in them.
 */
export class ConsoleProvider extends ProviderWrapper {
  private readonly chain = rpcOf(this._wrappedProvider);
  private readonly unread: ConsoleLine[] = [];
  /** While logging, requests run one at a time, so that each line has one owner and each hash is known when it is printed. */
  private readonly queue = new SerialQueue();
  /** The value of the transaction whose details are being printed. A call's is in its request. */
  private valueXcn: string | undefined;
  private previous = { text: "", heading: "", repeats: 0 };

  constructor(
    provider: EIP1193Provider,
    private isLogging: boolean,
  ) {
    super(provider);
  }

  /** Takes a line that the EVM would have printed. */
  receive(line: ConsoleLine): void {
    if (!this.isLogging) return printConsoleLine(line);
    // A block mined on a timer comes with no request to print it.
    if (this.unread.push(line) === 1) void this.queue.run(() => this.printDetails(this.unread.splice(0)));
  }

  request(args: RequestArguments): Promise<unknown> {
    if (args.method === "hardhat_setLoggingEnabled") return this.queue.run(() => this.setLogging(args));
    if (args.method === "hardhat_reset") return this.queue.run(() => this.reset(args));
    return this.isLogging ? this.queue.run(() => this.requestAndPrint(args)) : this._wrappedProvider.request(args);
  }

  private async setLogging(args: RequestArguments): Promise<unknown> {
    const result = await this._wrappedProvider.request(args);
    this.isLogging = this._getParams(args)[0] === true;
    return result;
  }

  /** A reset starts a new EVM, which has forgotten whether it was logging. */
  private async reset(args: RequestArguments): Promise<unknown> {
    const result = await (this.isLogging ? this.requestAndPrint(args) : this._wrappedProvider.request(args));
    await this.chain("hardhat_setLoggingEnabled", this.isLogging);
    return result;
  }

  private async requestAndPrint(args: RequestArguments): Promise<unknown> {
    try {
      const result = await this._wrappedProvider.request(args);
      await this.printRequest(args, GREEN, this.unread.splice(0));
      return result;
    } catch (error) {
      const lines = this.unread.splice(0);
      if (revertData(error) === undefined) {
        // The EVM's account of a refusal, if it has one, is in tinyxcn.
        const start = lines.findIndex(({ text }) => text.startsWith(RED));
        const reason = `  ${stripVTControlCharacters((error as Error).message)}`;
        lines.splice(
          start === -1 ? lines.length : start,
          Infinity,
          ...[reason, ""].map((text) => ({ text, replaces: false })),
        );
      }
      await this.printRequest(args, RED, lines);
      throw error;
    }
  }

  private async printRequest(
    { method, params }: RequestArguments,
    colour: string,
    lines: ConsoleLine[],
  ): Promise<void> {
    const heading = `${colour}${/^\w+$/.test(method) ? method : quote(method)}`;
    const repeats = heading === this.previous.heading ? this.previous.repeats + 1 : 1;
    const text = `${heading}${repeats > 1 ? ` (${repeats})` : ""}${RESET}`;
    printConsoleLine({ text, replaces: repeats > 1 });
    this.previous = { text, heading, repeats };
    await this.printDetails(lines, Array.isArray(params) ? params[0] : undefined);
  }

  private async printDetails(lines: ConsoleLine[], call?: unknown): Promise<void> {
    for (const { text, replaces } of lines.filter((line) => !isHeading(line))) {
      const translated = await this.translate(text, call);
      printConsoleLine({ text: translated, replaces: replaces && this.previous.text.startsWith("Mined empty") });
      this.previous = { text: translated, heading: "", repeats: 0 };
    }
  }

  private async translate(text: string, call: unknown): Promise<string> {
    const [, label, innerHash] = /^(\s*Transaction:\s+)(0x[0-9a-f]{64})$/.exec(text) ?? [];
    if (innerHash !== undefined) {
      const transaction = await this.chain<{ hash: string; value: string } | null>(
        "eth_getTransactionByHash",
        innerHash,
      );
      if (transaction === null) return text;
      this.valueXcn = formatRpcAmount(BigInt(transaction.value));
      return `${label}${transaction.hash}`;
    }
    const [, valueLabel] = /^(\s*Value:\s+)[\d.]+ (?:wei|gwei|ETH)$/.exec(text) ?? [];
    // Its place tells the EVM's own line from a contract's console.log.
    if (valueLabel === undefined || !/^\s*(From|To):/.test(this.previous.text)) return text;
    const valueRpc = isObject(call) ? parseOptionalQuantity(call.value, "value") : undefined;
    const valueXcn = this.valueXcn ?? formatTinyxcn(simulatedTinyxcn(valueRpc ?? 0n));
    this.valueXcn = undefined;
    return `${valueLabel}${valueXcn} XCN`;
  }
}
