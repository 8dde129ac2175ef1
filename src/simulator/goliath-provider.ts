import { EventEmitter } from "node:events";

import type { EIP1193Provider, RequestArguments } from "hardhat/types";

import type { Conditions } from "./conditions";
import { type EvmProvider, layersOf, type Tracer } from "./engine";
import { Evm } from "./evm";
import { Relay } from "./relay";
import { rpcError } from "./relay-errors";
import type { GoliathSettings } from "./settings";

/** What Hardhat 2's EVM emits when its history is rewritten. Plugins drop their caches on these. */
const HISTORY_EVENTS = ["hardhatNetworkReset", "hardhatNetworkRevertSnapshot"];

/** A request that may say where it came from. Hardhat's wrappers pass the object on whole. */
export interface RelayRequest extends RequestArguments {
  /** Set by the server for what came over HTTP or WebSocket. */
  readonly isRemote?: boolean;
}

export interface Notification {
  subscription: string;
  result: unknown;
}

/** Makes a Hardhat EVM, whose genesis balances are in tinyxcn and whose base fee is zero, answer as Goliath does. */
export class GoliathProvider extends EventEmitter implements EIP1193Provider {
  readonly relay: Relay;

  constructor(
    /** Plugins such as solidity-coverage follow this name down to the EVM. */
    readonly _wrapped: EvmProvider,
    tracer: Tracer,
    settings: GoliathSettings,
  ) {
    super();
    this.relay = new Relay(new Evm(_wrapped, tracer), settings);
    for (const event of HISTORY_EVENTS) _wrapped.on(event, () => this.emit(event));
    _wrapped.on("notification", (notification: Notification) => void this.notify(notification));
  }

  async request({ method, params = [], isRemote = false }: RelayRequest): Promise<unknown> {
    if (!Array.isArray(params)) throw rpcError("invalidParams", `The parameters of ${method} must be an array`);
    // The await keeps the caller in the stack trace of a revert.
    return await this.relay.handle(method, params, isRemote);
  }

  private async notify({ subscription, result }: Notification): Promise<void> {
    const data = { subscription, result: await this.relay.notification(subscription, result) };
    this.emit("notification", data);
    this.emit("message", { type: "eth_subscription", data });
  }
}

/** The conditions of the Goliath that a provider wraps, if it wraps one. A lazy provider must have been used. */
export function conditionsOf(provider: object): Conditions | undefined {
  return layersOf(provider).find((layer) => layer instanceof GoliathProvider)?.relay.conditions;
}
