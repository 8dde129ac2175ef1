// Puts Goliath's relay between a connection and its EVM.
import { AsyncLocalStorage } from "node:async_hooks";
import { EventEmitter } from "node:events";

import type { EvmProvider } from "../../simulator/engine";
import { GoliathProvider } from "../../simulator/goliath-provider";
import { tracerOf } from "../../simulator/hardhat3";
import { isObject, rpcOf, toQuantity } from "../../simulator/json-rpc";
import { BLOCK_GAS_LIMIT, COVERAGE_GAS_CAP, DEFAULT_SETTINGS } from "../../simulator/settings";
import { setDefaultNetwork } from "../chain-access";
import { settingsOf } from "../goliath-config";
import { addXcnMatchers } from "../matchers";
import { atGoliathsPrice, offersNothing } from "../zero-offer";
import type { Connection, Context, JsonRpcRequest } from "./api";
import { helpersOf } from "./helpers";
import { pluginError } from "./plugin-error";

const SUBSCRIPTION_EVENTS: unknown[] = ["notification", "message"];
const NEED_A_SENDER = ["eth_sendTransaction", "eth_call", "eth_estimateGas"];

const relays = new WeakMap<Connection, GoliathProvider>();

/** The relay's own requests pass through the same hook, and this tells them apart. */
const behindRelay = new AsyncLocalStorage<true>();

export function relayOf(connection: Connection): GoliathProvider | undefined {
  return relays.get(connection);
}

function evmOf({ provider }: Connection): EvmProvider & EventEmitter {
  const request: EvmProvider["request"] = (args) => behindRelay.run(true, () => provider.request(args));
  return Object.assign(new EventEmitter(), { request });
}

/** Hardhat has no hook for subscriptions. Their events go round through the relay, to come out in the client's terms. */
function divertEvents({ provider }: Connection, evm: EventEmitter, relay: GoliathProvider): void {
  const emit = provider.emit.bind(provider);
  provider.emit = (event, ...args: unknown[]) =>
    SUBSCRIPTION_EVENTS.includes(event) ? evm.emit(event, ...args) : emit(event, ...args);
  for (const event of SUBSCRIPTION_EVENTS as string[]) relay.on(event, (data: unknown) => emit(event, data));
}

async function simulateGoliath(connection: Connection, isCovered: boolean): Promise<void> {
  const { goliath, goliathConflict, chainId, gas, blockGasLimit } = connection.networkConfig;
  if (goliath === undefined) return;
  if (goliathConflict !== undefined) throw pluginError(goliathConflict);
  const evm = evmOf(connection);
  // Coverage lifts the block's limit only if the config has none.
  if (blockGasLimit === undefined && !isCovered) await rpcOf(evm)("evm_setBlockGasLimit", toQuantity(BLOCK_GAS_LIMIT));
  const ownCap = isCovered ? COVERAGE_GAS_CAP : DEFAULT_SETTINGS.gasCap;
  const gasCap = blockGasLimit && blockGasLimit < ownCap ? blockGasLimit : ownCap;
  const relay = new GoliathProvider(evm, tracerOf(evm), settingsOf(goliath, chainId, gasCap, gas));
  divertEvents(connection, evm, relay);
  relays.set(connection, relay);
}

export async function newConnection(
  context: Context,
  next: (context: Context) => Promise<Connection>,
): Promise<Connection> {
  const connection = await next(context);
  await simulateGoliath(connection, context.globalOptions.coverage === true);
  connection.xcn = helpersOf(connection.provider);
  setDefaultNetwork(connection);
  addXcnMatchers(`${context.config.paths.root}/`);
  return connection;
}

/** Hardhat fills in the sender only after this hook. */
async function withSender(
  { networkConfig }: Connection,
  relay: GoliathProvider,
  method: string,
  params: unknown,
): Promise<unknown> {
  const [call, ...rest] = Array.isArray(params) && NEED_A_SENDER.includes(method) ? (params as unknown[]) : [];
  if (!isObject(call) || call.from !== undefined) return params;
  const from = networkConfig.from ?? (await rpcOf(relay._wrapped)<string[]>("eth_accounts"))[0];
  return [{ ...call, from }, ...rest];
}

export async function onRequest(
  context: Context,
  connection: Connection,
  request: JsonRpcRequest,
  next: (context: Context, connection: Connection, request: JsonRpcRequest) => Promise<object>,
): Promise<object> {
  if (behindRelay.getStore()) return next(context, connection, request);
  setDefaultNetwork(connection);
  const { id, method } = request;
  let { params } = request;
  if ("ignition" in context.config && offersNothing(method, params)) {
    const simulated = Object.values(context.config.networks).flatMap(({ goliath, chainId }) =>
      goliath ? chainId : [],
    );
    params = await atGoliathsPrice(rpcOf(connection.provider), params, simulated);
  }
  const relay = relays.get(connection);
  if (relay === undefined) return next(context, connection, { ...request, params });
  const result = await relay.request({
    method,
    params: (await withSender(connection, relay, method, params)) as unknown[],
  });
  return { jsonrpc: "2.0", id, result };
}
