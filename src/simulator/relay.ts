import { SerialQueue } from "../amounts/serial-queue";
import { Accounts } from "./accounts";
import { Admission } from "./admission";
import { BlockProducer } from "./block-producer";
import { Conditions } from "./conditions";
import { Consensus } from "./consensus";
import { DevelopmentMethods } from "./development";
import type { Evm } from "./evm";
import { EvmRules } from "./evm-rules/rules";
import { PlantedStandIns } from "./evm-rules/stand-ins";
import { Impersonation } from "./impersonation";
import { IncomingTransactions } from "./incoming-transactions";
import type { Rpc } from "./json-rpc";
import { EMPTY_ANSWERS, isUnsupported } from "./methods";
import { Reads } from "./reads";
import { ErrorCode, rpcError, simulationError } from "./relay-errors";
import { Replays } from "./replays";
import { toRpcQuantity } from "./scale";
import type { GoliathSettings } from "./settings";
import { Simulations, toEvmCall } from "./simulation";

/** Hardhat's code for an unknown method is the one that the relay uses for a time range. */
function asRelayError(error: Error & { code?: unknown }): never {
  throw error.code === ErrorCode.timeRangeTooLong ? rpcError("unsupported", error.message) : error;
}

/** Goliath's JSON-RPC relay, in front of an EVM whose whole ledger is in tinyxcn. */
export class Relay {
  readonly conditions = new Conditions();
  private readonly replays = new Replays();
  /** Each write is several requests of the EVM with bookkeeping in between, so they must not overlap. */
  private readonly writes = new SerialQueue();
  private readonly evm: Rpc;
  private readonly standIns: PlantedStandIns;
  private readonly blocks: BlockProducer;
  private readonly incoming: IncomingTransactions;
  private readonly simulations: Simulations;
  private readonly reads: Reads;
  private readonly development: DevelopmentMethods;
  /** Set until the network that the settings ask for has started. */
  private starting: Promise<unknown> | undefined;
  /** The subscriptions that were made over WebSocket. */
  private readonly remoteSubscriptions = new Set<unknown>();

  constructor(
    tracingEvm: Evm,
    private readonly settings: GoliathSettings,
  ) {
    const { conditions, replays, writes } = this;
    const evm = (this.evm = tracingEvm.rpc);
    const accounts = new Accounts(evm);
    const rules = new EvmRules(tracingEvm, accounts);
    const impersonation = new Impersonation(evm);
    const standIns = (this.standIns = new PlantedStandIns(evm));
    const blocks = (this.blocks = new BlockProducer(evm, conditions, standIns, writes));
    const consensus = new Consensus(evm, settings, conditions, accounts, rules, standIns, replays);
    this.incoming = new IncomingTransactions(
      evm,
      settings,
      new Admission(evm, settings, conditions, accounts),
      consensus,
      impersonation,
    );
    this.simulations = new Simulations(evm, settings, conditions, accounts, rules);
    this.reads = new Reads(evm, settings, conditions, replays, writes);
    this.development = new DevelopmentMethods(
      evm,
      conditions,
      accounts,
      blocks,
      standIns,
      replays,
      impersonation,
      writes,
    );
    if (settings.realistic !== false) {
      this.starting = this.development.setRealistic(settings.realistic).then(() => (this.starting = undefined));
    }
  }

  /** Answers one request. `isRemote` says that it came over HTTP or WebSocket. */
  handle(method: string, params: unknown[], isRemote: boolean): Promise<unknown> {
    if (this.starting !== undefined) return this.starting.then(() => this.handle(method, params, isRemote));
    const { evm, settings, conditions } = this;
    const isFaithful = conditions.isFaithfulTo(isRemote);
    const first = params[0];
    switch (method) {
      case "eth_call":
      case "eth_estimateGas":
        return this.simulate(method, params, isFaithful);
      case "eth_sendRawTransaction":
        return this.sendSigned(first, isFaithful);
      case "eth_sendTransaction":
        return this.writes.run(() => this.incoming.sendUnsigned(first));
      case "eth_gasPrice":
      case "eth_maxPriorityFeePerGas":
        return Promise.resolve(toRpcQuantity(settings.gasPriceTinyxcn));
    }
    if (
      isUnsupported(method, { isRemote, isStrict: settings.strict, isRealistic: conditions.realistic !== undefined })
    ) {
      const words = "Unsupported JSON-RPC method";
      throw rpcError("unsupported", `${words}: Goliath's relay has no ${method}`, words);
    }
    if (EMPTY_ANSWERS.has(method)) return Promise.resolve(EMPTY_ANSWERS.get(method));
    if (method === "debug_traceCall") return evm(method, toEvmCall(first, settings), ...params.slice(1));
    if (method === "eth_subscribe" && isRemote) return this.subscribeRemotely(params);
    if (method === "eth_unsubscribe") this.remoteSubscriptions.delete(first);
    return (
      this.reads.handle(method, params, isFaithful) ??
      this.development.handle(method, params) ??
      evm(method, ...params).catch(asRelayError)
    );
  }

  /** Puts an event of a subscription in the client's terms, and holds it until the mirror has it. */
  notification(subscription: string, event: unknown): Promise<unknown> {
    return this.reads.notification(event, this.conditions.isFaithfulTo(this.remoteSubscriptions.has(subscription)));
  }

  private async subscribeRemotely(params: unknown[]): Promise<unknown> {
    const subscription = await this.evm("eth_subscribe", ...params);
    this.remoteSubscriptions.add(subscription);
    return subscription;
  }

  private simulate(method: string, [call, given, overrides]: unknown[], isFaithful: boolean): Promise<string> {
    const isCall = method === "eth_call";
    const runAt = (block: unknown): Promise<string> =>
      isCall
        ? this.simulations.call(call, block ?? "latest", overrides, isFaithful)
        : this.simulations.estimateGas(call, block, isFaithful);

    if (this.conditions.realistic !== undefined) {
      // The relay does not pass an estimate's block on.
      return this.reads.mirrored(isCall ? given : "latest").then((block) => {
        if (block === null) throw simulationError("Unknown block number");
        return runAt(block);
      });
    }
    // Hardhat's own interval mining makes blocks unannounced, and so leaves stand-ins behind.
    return this.standIns.isEmpty ? runAt(given) : this.writes.run(() => this.standIns.sweep()).then(() => runAt(given));
  }

  private async sendSigned(raw: unknown, isFaithful: boolean): Promise<string> {
    const throwsOnFailure = this.settings.servesUnitTests && !isFaithful;
    const hash = await this.writes.run(() => this.incoming.sendSigned(raw, throwsOnFailure));
    const waits = this.conditions.realistic?.figures.answersAfterMirror === true;
    if (waits) await this.blocks.untilMirrored(this.replays.toInner(hash));
    return hash;
  }
}
