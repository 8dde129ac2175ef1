import { AbiCoder, type EventFragment, toUtf8String, Utf8ErrorFuncs } from "ethers";

import { type Hex, isSameAddress } from "../amounts";
import { BridgeError, quote, ValidationError } from "../amounts/errors";
import type { ChainKind } from "./chains";
import { leanInterface } from "./lean-interface";
import { checkedAddress } from "./network";

/** A log as viem, ethers or a node gives it. `address` is needed only to check the emitter. */
export interface LogEntry {
  topics: readonly string[];
  data: string;
  address?: string;
}

export interface EvmInitTransferEvent {
  sender: string;
  tokenAddress: string;
  originNonce: bigint;
  /** What was taken, including `fee`. */
  amount: bigint;
  fee: bigint;
  /** The event's `nativeFee`. */
  nativeTokenFee: bigint;
  recipient: string;
  message: string;
}

interface OutboundEvent {
  token: Hex;
  sender: Hex;
  /** Zero for a plain transfer of XCN, whose recipient is in the sender's intent. */
  destinationAddress: Hex;
  /** What was taken, including any fee. */
  amount: bigint;
  timestamp: bigint;
  sourceChainId: bigint;
}

export interface DepositEvent extends OutboundEvent {
  depositId: Hex;
}

export interface WithdrawEvent extends OutboundEvent {
  withdrawId: Hex;
  destinationChainId: bigint;
}

/** Ethereum's bridge has passed a transfer between two other chains on. */
export interface TransferForwardedEvent {
  originChain: ChainKind;
  /** As in the `InitTransfer` on the origin. */
  originNonce: bigint;
  /** The `originNonce` of the `FinTransfer` that the destination will log. */
  onwardNonce: bigint;
  destinationChain: ChainKind;
}

export function getInitTransferTopic(): Hex {
  return fragmentOf("InitTransfer").topicHash as Hex;
}

/**
 * The first `InitTransfer` among a receipt's logs. Any contract can emit one, so pass the bridge as `emitter`.
 *
 * @throws BridgeError `EVENT_NOT_FOUND`, whose `details.parsers` names the parsers that do fit the logs.
 */
export function parseInitTransferEvent(logs: readonly LogEntry[], emitter?: string): EvmInitTransferEvent {
  type Logged = Omit<EvmInitTransferEvent, "nativeTokenFee"> & { nativeFee: bigint };
  const { nativeFee, ...event } = firstEvent<Logged>("InitTransfer", logs, emitter);
  return { ...event, nativeTokenFee: nativeFee };
}

/** The first `Deposit` among a receipt's logs, as `parseInitTransferEvent` finds it. */
export function parseDepositEvent(logs: readonly LogEntry[], emitter?: string): DepositEvent {
  return firstEvent("Deposit", logs, emitter);
}

/** The first `Withdraw` among a receipt's logs, as `parseInitTransferEvent` finds it. */
export function parseWithdrawEvent(logs: readonly LogEntry[], emitter?: string): WithdrawEvent {
  return firstEvent("Withdraw", logs, emitter);
}

/** Every `TransferForwarded` among the logs, since one transaction on Ethereum may forward many transfers. */
export function parseTransferForwardedEvents(logs: readonly LogEntry[], emitter?: string): TransferForwardedEvent[] {
  return allEvents<Record<keyof TransferForwardedEvent, bigint>>("TransferForwarded", logs, emitter).map((event) => ({
    ...event,
    originChain: Number(event.originChain),
    destinationChain: Number(event.destinationChain),
  }));
}

const EVENT_NAMES = ["InitTransfer", "Deposit", "Withdraw", "TransferForwarded"] as const;

type EventName = (typeof EVENT_NAMES)[number];

function fragmentOf(name: EventName): EventFragment {
  return leanInterface().getEvent(name) as EventFragment;
}

function firstEvent<Event>(name: EventName, logs: readonly LogEntry[], emitter: string | undefined): Event {
  const [event] = allEvents<Event>(name, logs, emitter);
  if (event) return event;
  const from = emitter === undefined ? "" : ` from ${checkedAddress(emitter, "emitter")}`;
  const parsers = EVENT_NAMES.filter((other) => allEvents(other, logs, emitter).length > 0).map(parserOf);
  const advice = parsers.length > 0 ? `Use ${parsers.join(" or ")} for these logs` : explainAbsence(name, logs);
  throw new BridgeError(`No ${name} event${from} is among the logs. ${advice}`, "EVENT_NOT_FOUND", { parsers });
}

function parserOf(name: EventName): string {
  return name === "TransferForwarded" ? "parseTransferForwardedEvents" : `parse${name}Event`;
}

/** For logs that no parser fits. */
function explainAbsence(name: EventName, logs: readonly LogEntry[]): string {
  const foreign = [...logs].find((log) => decode(fragmentOf(name), log));
  if (foreign) return `There is one from ${foreign.address ? quote(foreign.address) : "a log with no address"}`;
  return "No parser fits them: the transaction reverted, or was no transfer, as an approval is not";
}

function allEvents<Event>(name: EventName, logs: readonly LogEntry[], emitter: string | undefined): Event[] {
  if (typeof logs?.[Symbol.iterator] !== "function") {
    throw new ValidationError("Expected an array of logs, such as receipt.logs", "INVALID_ARGUMENT");
  }
  const bridge = emitter === undefined ? undefined : checkedAddress(emitter, "emitter");
  const fragment = fragmentOf(name);
  const emitted = [...logs].filter((log) => !bridge || isSameAddress(log.address, bridge));
  return emitted.flatMap((log) => (decode(fragment, log) as Event | undefined) ?? []);
}

/** Undefined for another event, and for a log that has the topic but not the layout. */
function decode(fragment: EventFragment, { topics, data }: LogEntry): Record<string, unknown> | undefined {
  const indexed = fragment.inputs.filter((input) => input.indexed);
  if (topics[0]?.toLowerCase() !== fragment.topicHash || topics.length !== indexed.length + 1) return undefined;

  const coder = AbiCoder.defaultAbiCoder();
  const unindexed = fragment.inputs.filter((input) => !input.indexed);
  // The contract takes any bytes as a memo, and a bad one must not hide a transfer.
  const types = unindexed.map(({ type }) => (type === "string" ? "bytes" : type));
  const asText = (bytes: unknown): string => toUtf8String(bytes as string, Utf8ErrorFuncs.replace);
  try {
    const values = coder.decode(types, data);
    return Object.fromEntries<unknown>([
      ...indexed.map(({ name, type }, i) => [name, coder.decode([type], topics[i + 1] as string)[0]] as const),
      ...unindexed.map(({ name, type }, i) => [name, type === "string" ? asText(values[i]) : values[i]] as const),
    ]);
  } catch {
    return undefined;
  }
}
